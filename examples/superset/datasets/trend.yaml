table_name: seqpat_trend
description: The chosen patterns in each segment and period. With none chosen, the commonest pair.
schema: seqpat
sql: |
  {#- Every chart's SQL begins alike. The filters travel as hex digits, which no name can break out of. -#}
  {%- set time = get_time_filter(strftime='%Y-%m-%d %H:%M:%S') -%}
  {%- set filters = {
      'datasets': filter_values('dataset', remove_filter=True) or none,
      'segments': filter_values('segment', remove_filter=True) or none,
      'patterns': filter_values('pattern', remove_filter=True) or none,
      'percent': (filter_values('percent', remove_filter=True) or [1])[0],
      'since': time.from_expr, 'until': time.to_expr} -%}
  WITH choice AS (
      SELECT d.dataset, d.period_by, f.patterns, f.percent / 100 AS support,
          CASE WHEN d.segment_by IS NOT NULL THEN f.segments END AS segments,
          (date_trunc(d.period_by, f.since - interval '1 second') + ('1 ' || d.period_by)::interval)::date AS since,
          (date_trunc(d.period_by, f.until - interval '1 second') + ('1 ' || d.period_by)::interval)::date AS until
      FROM seqpat.datasets AS d,
          json_to_record(convert_from(decode('{{ (filters | tojson).encode().hex() }}', 'hex'), 'UTF8')::json)
              AS f (datasets text[], segments text[], patterns text[], percent numeric, since timestamp, until timestamp)
      WHERE f.datasets IS NULL OR d.dataset = f.datasets[1]
      ORDER BY d.dataset LIMIT 1
  ), followed AS (
      SELECT p.items, p.pattern FROM choice AS c JOIN seqpat.datasets AS d USING (dataset),
          seqpat.patterns(c.dataset, min_support => 1, max_length => least(2, d.length_cap), top => 500) AS p
      WHERE c.patterns IS NULL OR p.pattern = ANY (c.patterns)
      ORDER BY p.length DESC, p.support DESC, p.pattern
      LIMIT (SELECT CASE WHEN patterns IS NULL THEN 1 END FROM choice)
  ), lines AS (
      SELECT DISTINCT p.segment,
          seqpat.slice(c.dataset, CASE WHEN d.segment_by IS NOT NULL THEN ARRAY[p.segment] END, c.since, c.until) AS slice
      FROM choice AS c JOIN seqpat.datasets AS d USING (dataset) JOIN seqpat.partitions AS p USING (dataset)
      WHERE c.period_by IS NOT NULL AND (c.segments IS NULL OR p.segment = ANY (c.segments))
  )
  SELECT t.period, lines.segment, followed.pattern, t.sequences, t.support
  FROM lines, followed, seqpat.trend(lines.slice, followed.items) AS t
columns:
- {column_name: period, type: DATE, is_dttm: true}
- {column_name: segment, type: TEXT}
- {column_name: pattern, type: TEXT}
- {column_name: sequences, type: BIGINT}
- {column_name: support, type: BIGINT}
uuid: 4f4b50fa-2d2e-546a-b896-e5a01f2195e6
database_uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
