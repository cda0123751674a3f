slice_name: Share of sequences with the pattern
viz_type: echarts_timeseries_line
params:
  viz_type: echarts_timeseries_line
  x_axis: period
  metrics:
  - {expressionType: SQL, label: share, sqlExpression: 'sum(support) / nullif(sum(sequences), 0)'}
  groupby: [segment, pattern]
  row_limit: 50000
  y_axis_format: .1~%
  x_axis_time_format: '%Y-%m-%d'
  tooltipTimeFormat: '%Y-%m-%d'
  markerEnabled: true
  show_legend: true
  legendType: plain
  rich_tooltip: true
  showTooltipTotal: false
  truncate_metric: true
uuid: b007cb0a-6377-5379-8740-3b2068902090
dataset_uuid: 4f4b50fa-2d2e-546a-b896-e5a01f2195e6
version: 1.0.0
