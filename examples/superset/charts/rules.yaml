slice_name: Concise rules
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [rule, support, confidence, lift]
  order_by_cols: ['["support", false]']
  row_limit: 100
  show_cell_bars: true
  column_config:
    confidence: {d3NumberFormat: .0%}
    lift: {d3NumberFormat: .1f}
    support: {d3NumberFormat: ',d'}
uuid: 617bea22-f391-5f93-ad1e-2546957d6562
dataset_uuid: b8af4776-3504-58be-96d0-2d5123d0da37
version: 1.0.0
