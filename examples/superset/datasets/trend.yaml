table_name: seqpat_trend
description: The chosen patterns in the five largest segments and the rest. With none chosen, the pair that is in closest to half of the sequences.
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
  ), offered AS (
      SELECT p.*, p.pattern = ANY (c.patterns) AS wanted, d.sequences AS total
      FROM choice AS c JOIN seqpat.datasets AS d USING (dataset),
          seqpat.patterns(c.dataset, min_support => 1, max_length => least(2, d.length_cap), top => 500) AS p
  ), followed AS (
      (SELECT items, pattern FROM offered WHERE wanted ORDER BY sequences DESC, pattern LIMIT 10)
      UNION ALL
      (SELECT items, pattern FROM offered WHERE NOT EXISTS (SELECT 1 FROM offered WHERE wanted)
       ORDER BY sequences = total, length DESC, abs(2 * sequences - total), pattern LIMIT 1)
  ), ranked AS (
      SELECT p.segment, row_number() OVER (ORDER BY sum(p.sequences) DESC, p.segment) AS place, count(*) OVER () AS places
      FROM choice AS c, seqpat.partitions(seqpat.slice(c.dataset, c.segments, c.since, c.until)) AS p
      WHERE c.period_by IS NOT NULL GROUP BY p.segment
  ), lines AS (
      SELECT CASE WHEN count(*) = 1 THEN min(r.segment) ELSE '(other)' END AS segment,
          seqpat.slice(c.dataset, CASE WHEN max(r.places) > 1 THEN array_agg(r.segment) ELSE c.segments END,
              c.since, c.until) AS slice
      FROM choice AS c, ranked AS r GROUP BY c.dataset, c.segments, c.since, c.until, least(r.place, 6)
      LIMIT 6  -- It cuts nothing, but keeps the planner from compiling a query that it takes to be huge.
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
