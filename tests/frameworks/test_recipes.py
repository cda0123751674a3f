"""The manual's recipes, run in the real frameworks."""

import asyncio
import json
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy.ext.asyncio import create_async_engine

import seqpat_sql
from support import brute_force
from support.judging import assert_exact
from support.scratch import alchemy_url
from support.workload import VISITS

HERE = Path(__file__).parent
RECIPE = re.compile(r"^```py\n# (\S+)\n(.*?)^```", re.MULTILINE | re.DOTALL)

AROUND_THE_RECIPES = {
    "shop/__init__.py": "",
    "shop/migrations/__init__.py": "",
    "shop/models.py": """
from django.db import models

class PageView(models.Model):
    id = models.AutoField(primary_key=True)
    visitor, page = models.TextField(), models.TextField()
    seen_at = models.DateTimeField(auto_now=True)

class Order(models.Model):
    id = models.AutoField(primary_key=True)
    quantity = models.PositiveIntegerField()
""",
    "shop/migrations/0001_initial.py": """
from django.db import migrations
from shop.models import Order, PageView

class Migration(migrations.Migration):
    operations = [
        migrations.CreateModel(model.__name__, [(f.name, f.clone()) for f in model._meta.fields])
        for model in (Order, PageView)
    ]
""",
    "env.py": """
from alembic import context
context.configure(connection=context.config.attributes["connection"], version_table_schema="public")
context.run_migrations()
""",
}


@pytest.fixture
def project(tmp_path):
    recipes = dict(RECIPE.findall((HERE.parents[1] / "docs" / "frameworks.md").read_text()))
    for name, code in (AROUND_THE_RECIPES | recipes).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(code)
    return tmp_path


def test_django(project, bare_url):
    path = os.pathsep.join(map(str, [project, HERE.parent, os.environ.get("PYTHONPATH", "")]))
    done = subprocess.run(
        [sys.executable, HERE / "django_project.py", bare_url],
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    rule = {"antecedent": ["home"], "consequent": ["cart"], "support": 2}
    assert json.loads(done.stdout) == {"rules": [rule | {"confidence": 1.0, "lift": 2.0}]}


def test_fastapi(project, url, visits, monkeypatch):
    import httpx

    monkeypatch.setenv("DATABASE_URL", alchemy_url(url).render_as_string(hide_password=False))
    module = runpy.run_path(str(project / "app.py"))
    added = {f"new{number}": ["a", "b", "x"] for number in range(8)}

    async def requests():
        transport = httpx.ASGITransport(module["app"])
        async with httpx.AsyncClient(transport=transport, base_url="http://app") as client:
            posts = [client.post(f"/visits/{key}", json=pages) for key, pages in added.items()]
            *posted, bad = await asyncio.gather(*posts, client.post("/visits/u1", json=["a", "\0"]))
            predicted = await client.get("/next", params={"page": ["a", "b"]})
        await module["engine"].dispose()
        return posted, bad, predicted

    posted, bad, predicted = asyncio.run(requests())
    assert [response.json()["events_added"] for response in posted] == [3] * 8
    assert bad.status_code == 422
    assert predicted.json() == [
        seqpat_sql.Prediction(*row)._asdict()
        for row in brute_force.predictions(VISITS | added, "ab", 5, 1)
    ]
    assert_exact(visits, VISITS | added)


def test_alembic_on_an_asynchronous_engine(project, bare_url):
    def migrate(connection):
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(project))
        command.upgrade(config, "head")

    async def run():
        engine = create_async_engine(alchemy_url(bare_url))
        async with engine.begin() as connection:
            await connection.run_sync(migrate)
        await engine.dispose()

    asyncio.run(run())
    with seqpat_sql.connect(bare_url) as db:
        assert_exact(db.dataset("visits"), {})
