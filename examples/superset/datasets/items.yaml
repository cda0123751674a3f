table_name: seqpat_items
description: 'What the Funnel steps filter offers: the 500 commonest items of each dataset.'
schema: seqpat
sql: |
  SELECT d.dataset, p.pattern AS funnel_step
  FROM seqpat.datasets AS d, seqpat.patterns(d.dataset, min_support => 1, max_length => 1, top => 500) AS p
columns:
- {column_name: dataset, type: TEXT}
- {column_name: funnel_step, type: TEXT}
uuid: 2815fbff-5624-5e49-b4ed-897e8e78687e
database_uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
