slice_name: Flows from the start
viz_type: sankey_v2
params:
  viz_type: sankey_v2
  source: source
  target: target
  metric: {expressionType: SQL, label: sequences, sqlExpression: sum(sequences)}
  sort_by_metric: true
  row_limit: 10000
uuid: 33cc6b36-0733-51e2-aadc-e0163df34337
dataset_uuid: 8d0dd4d0-263d-561f-9848-d14a4b1de746
version: 1.0.0
