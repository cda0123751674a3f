table_name: seqpat_flows
description: The moves between the first six steps. Steps below the support are joined as "(other)".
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
  ), moves AS (
      SELECT v.* FROM choice AS c, LATERAL (
          SELECT step, source, target, sum(sequences) AS sequences FROM seqpat.flows
          WHERE dataset = c.dataset AND (c.segments IS NULL OR segment = ANY (c.segments))
              AND (c.since IS NULL OR period >= c.since) AND (c.until IS NULL OR period < c.until)
          GROUP BY step, source, target
      ) AS v
  ), counted AS (
      SELECT *, (SELECT support FROM choice) * sum(sequences) FILTER (WHERE step = 1) OVER () AS needed,
          sum(sequences) OVER (PARTITION BY source) AS n_source,
          sum(sequences) OVER (PARTITION BY target) AS n_target
      FROM moves
  )
  SELECT CASE WHEN n_source < needed THEN step || '. (other)' ELSE source END AS source,
      CASE WHEN n_target < needed AND target <> '(end)' THEN step + 1 || '. (other)' ELSE target END AS target,
      sequences::bigint AS sequences
  FROM counted
columns:
- {column_name: source, type: TEXT}
- {column_name: target, type: TEXT}
- {column_name: sequences, type: BIGINT}
uuid: 8d0dd4d0-263d-561f-9848-d14a4b1de746
database_uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
