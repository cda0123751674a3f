table_name: seqpat_journeys
description: The first three steps. Those below the support are joined as "(other)", so that every ring adds up.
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
  ), openings AS (
      SELECT v.* FROM choice AS c, LATERAL (
          SELECT step_1, step_2, step_3, sum(sequences) AS sequences FROM seqpat.journeys
          WHERE dataset = c.dataset AND (c.segments IS NULL OR segment = ANY (c.segments))
              AND (c.since IS NULL OR period >= c.since) AND (c.until IS NULL OR period < c.until)
          GROUP BY step_1, step_2, step_3
      ) AS v
  ), counted AS (
      SELECT *, (SELECT support FROM choice) * sum(sequences) OVER () AS needed,
          sum(sequences) OVER (PARTITION BY step_1) AS n_1,
          sum(sequences) OVER (PARTITION BY step_1, step_2) AS n_2,
          sequences AS n_3
      FROM openings
  )
  SELECT CASE WHEN n_1 < needed THEN '(other)' ELSE step_1 END AS step_1,
      CASE WHEN n_2 < needed THEN '(other)' ELSE coalesce(step_2, '(end)') END AS step_2,
      CASE WHEN n_3 < needed THEN '(other)' ELSE coalesce(step_3, '(end)') END AS step_3,
      sequences::bigint AS sequences
  FROM counted
columns:
- {column_name: step_1, type: TEXT}
- {column_name: step_2, type: TEXT}
- {column_name: step_3, type: TEXT}
- {column_name: sequences, type: BIGINT}
uuid: 0d1be23b-a43b-53e2-ae92-f9634d4f7183
database_uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
