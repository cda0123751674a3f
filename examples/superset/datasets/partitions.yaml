table_name: seqpat_partitions
description: What the Dataset and Segment filters offer.
schema: seqpat
sql: |
  SELECT dataset, segment FROM seqpat.partitions
columns:
- {column_name: dataset, type: TEXT}
- {column_name: segment, type: TEXT}
uuid: f3459a19-2016-5f81-b4ee-4e1dd7ebb4d9
database_uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
