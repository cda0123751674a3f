table_name: seqpat_percents
description: What the Support filter offers.
schema: seqpat
sql: |
  SELECT unnest(ARRAY[0.1, 0.5, 1, 2, 5, 10, 20]) AS percent
columns:
- {column_name: percent, type: NUMERIC}
uuid: bb4a63fa-6aa9-5ceb-846d-0eae115dc600
database_uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
