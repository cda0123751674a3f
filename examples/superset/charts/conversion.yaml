slice_name: Conversion from the first step to the last
viz_type: echarts_timeseries_line
params:
  viz_type: echarts_timeseries_line
  x_axis: period
  metrics:
  - {expressionType: SQL, label: converted, sqlExpression: 'sum(converted) / nullif(sum(entered), 0)'}
  - {expressionType: SQL, label: still open, sqlExpression: 'nullif(sum(still_open), 0) / nullif(sum(entered), 0)'}
  groupby: []
  row_limit: 50000
  y_axis_format: .1~%
  x_axis_time_format: '%Y-%m-%d'
  tooltipTimeFormat: '%Y-%m-%d'
  markerEnabled: true
  show_legend: true
  legendType: plain
  rich_tooltip: true
  showTooltipTotal: false
uuid: 0112b1ed-5e9f-5ab1-aab3-b0d2325b39fd
dataset_uuid: cb3f84eb-8cae-5e8d-b50f-ef990dea3317
version: 1.0.0
