table_name: seqpat_rules
description: The 100 commonest concise rules that reach the support.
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
  )
  SELECT r.rule, r.support, r.confidence, r.lift
  FROM choice AS c, seqpat.concise_rules(seqpat.slice(c.dataset, c.segments, c.since, c.until),
      min_support_ratio => c.support, top => 100) AS r
columns:
- {column_name: rule, type: TEXT}
- {column_name: support, type: BIGINT}
- {column_name: confidence, type: FLOAT}
- {column_name: lift, type: FLOAT}
uuid: b8af4776-3504-58be-96d0-2d5123d0da37
database_uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
