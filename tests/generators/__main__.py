from . import GENERATED

for file, generate in GENERATED.items():
    file.write_text(generate(), "utf-8")
