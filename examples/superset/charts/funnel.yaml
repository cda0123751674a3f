slice_name: Sequences that reach each step of the funnel
viz_type: echarts_timeseries_bar
params:
  viz_type: echarts_timeseries_bar
  x_axis: step
  x_axis_sort: step
  x_axis_sort_asc: true
  metrics:
  - {expressionType: SQL, label: sequences, sqlExpression: sum(sequences)}
  groupby: []
  row_limit: 100
  y_axis_format: ',d'
  xAxisLabelInterval: '0'
  show_value: true
  show_legend: false
uuid: 2bdc7824-1cca-5f3f-8c25-e27c8bea30c7
dataset_uuid: 0022697b-d4c8-5762-b5b9-da06a7610e04
version: 1.0.0
