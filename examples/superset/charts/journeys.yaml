slice_name: The first three steps
viz_type: sunburst_v2
params:
  viz_type: sunburst_v2
  columns: [step_1, step_2, step_3]
  metric: {expressionType: SQL, label: sequences, sqlExpression: sum(sequences)}
  sort_by_metric: true
  row_limit: 10000
  show_labels: true
  show_labels_threshold: 4
  label_type: key
  number_format: ',d'
uuid: b0754317-8068-503b-a86f-fc7fa6b20ed6
dataset_uuid: 0d1be23b-a43b-53e2-ae92-f9634d4f7183
version: 1.0.0
