table_name: seqpat_conversion
description: How many sequences enter the funnel and finish it in each period.
schema: seqpat
sql: |
  {#- Every chart's SQL begins alike. The filters travel as hex digits, which no name can break out of. -#}
  {%- set time = get_time_filter(strftime='%Y-%m-%d %H:%M:%S') -%}
  {%- set filters = {
      'datasets': filter_values('dataset', remove_filter=True) or none,
      'segments': filter_values('segment', remove_filter=True) or none,
      'patterns': filter_values('pattern', remove_filter=True) or none,
      'steps': filter_values('funnel_step', remove_filter=True) or none,
      'allowed': (filter_values('funnel_time', remove_filter=True) or [none])[0],
      'percent': (filter_values('percent', remove_filter=True) or [1])[0],
      'since': time.from_expr, 'until': time.to_expr} -%}
  WITH choice AS (
      SELECT d.dataset, d.period_by, f.patterns, f.steps, f.allowed, f.percent / 100 AS support,
          -- Superset keeps the chosen values when the dataset changes, so pass over those that it lacks.
          (SELECT array_agg(DISTINCT p.segment) FROM seqpat.partitions AS p
           WHERE p.dataset = d.dataset AND d.segment_by IS NOT NULL AND p.segment = ANY (f.segments)) AS segments,
          (date_trunc(d.period_by, f.since - interval '1 second') + ('1 ' || d.period_by)::interval)::date AS since,
          (date_trunc(d.period_by, f.until - interval '1 second') + ('1 ' || d.period_by)::interval)::date AS until
      FROM seqpat.datasets AS d,
          json_to_record(convert_from(decode('{{ (filters | tojson).encode().hex() }}', 'hex'), 'UTF8')::json)
              AS f (datasets text[], segments text[], patterns text[], steps text[], allowed interval,
                  percent numeric, since timestamp, until timestamp)
      WHERE f.datasets IS NULL OR d.dataset = f.datasets[1]
      ORDER BY d.dataset LIMIT 1
  ), funnel AS (
      SELECT c.period_by, c.allowed, seqpat.slice(c.dataset, c.segments, c.since, c.until) AS slice, coalesce(
          (SELECT array_agg(item ORDER BY place) FROM unnest(c.steps) WITH ORDINALITY AS given (item, place)
           WHERE seqpat.support(c.dataset, ARRAY[item]) > 0),
          -- With none chosen: the first, middle and last items of the richest common variant.
          (SELECT CASE WHEN cardinality(items) < 3 THEN items
              ELSE ARRAY[items[1], items[(cardinality(items) + 1) / 2], items[cardinality(items)]] END
           FROM (
               SELECT variant, sequences, ARRAY(
                   SELECT item FROM unnest(items) WITH ORDINALITY AS met (item, place) GROUP BY item ORDER BY min(place)
               ) AS items FROM seqpat.variants(c.dataset, top => 20)
           ) AS without_repeats
           ORDER BY cardinality(items) DESC, sequences DESC, variant LIMIT 1)) AS steps
      FROM choice AS c
  )
  SELECT v.period, v.entered, v.converted, v.open AS still_open
  FROM (SELECT * FROM funnel WHERE steps IS NOT NULL AND period_by IS NOT NULL) AS f,
      seqpat.conversion(f.slice, f.steps, 'period', f.allowed) AS v
columns:
- {column_name: period, type: DATE, is_dttm: true}
- {column_name: entered, type: BIGINT}
- {column_name: converted, type: BIGINT}
- {column_name: still_open, type: BIGINT}
uuid: cb3f84eb-8cae-5e8d-b50f-ef990dea3317
database_uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
