slice_name: Variants
viz_type: table
params:
  viz_type: table
  query_mode: raw
  all_columns: [variant, sequences, share]
  order_by_cols: ['["sequences", false]']
  row_limit: 100
  show_cell_bars: true
  column_config:
    share: {d3NumberFormat: .1%}
    sequences: {d3NumberFormat: ',d'}
uuid: 7e02666b-3c22-5a4d-a88c-b95fadee9eaf
dataset_uuid: 08f59789-408b-5d44-9c38-c2520f307609
version: 1.0.0
