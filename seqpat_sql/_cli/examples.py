"""The example that ends each command's help."""

EXAMPLES = {
    "load": "shop log.csv --session-gap 30m --segment platform --period week",
    "attach": "visits --table app.events --sequence user_id --item action --time created_at",
    "sync": "visits --watch",
    "reattach": "visits --table app.page_views",
    "detach": "visits",
}
