table_name: seqpat_windows
description: What the Funnel time filter offers.
schema: seqpat
sql: |
  SELECT funnel_time, place FROM unnest(ARRAY['5 minutes', '30 minutes', '4 hours', '1 day', '7 days', '30 days', '180 days'])
      WITH ORDINALITY AS offered (funnel_time, place)
columns:
- {column_name: funnel_time, type: TEXT}
- {column_name: place, type: BIGINT}
metrics:
- {metric_name: shortest, expression: min(place)}
uuid: 7bd8ffcb-4a01-5821-82f5-8cd50b2da3f0
database_uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
