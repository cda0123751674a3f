table_name: seqpat_patterns
description: 'What the Pattern filter offers: the 500 commonest items and pairs of each dataset.'
schema: seqpat
sql: |
  SELECT d.dataset, p.pattern
  FROM seqpat.datasets AS d,
      seqpat.patterns(d.dataset, min_support => 1, max_length => least(2, d.length_cap), top => 500) AS p
columns:
- {column_name: dataset, type: TEXT}
- {column_name: pattern, type: TEXT}
uuid: 14cbb1bc-1f82-56f4-8abb-6af4f9d9893e
database_uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
