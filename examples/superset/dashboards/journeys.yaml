dashboard_title: Journeys
slug: seqpat
published: true
uuid: 27e715c6-9f00-5683-8d5a-09bdb2de641f
version: 1.0.0
metadata:
  cross_filters_enabled: false
  label_colors: {(end): '#C8C8C8', (other): '#E8E8E8'}
  native_filter_configuration:
  - id: NATIVE_FILTER-dataset
    name: Dataset
    description: The dataset that all charts show.
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: f3459a19-2016-5f81-b4ee-4e1dd7ebb4d9
      column: {name: dataset}
    controlValues: {multiSelect: false, enableEmptyFilter: true, defaultToFirstItem: true, creatable: false, sortAscending: true}
    cascadeParentIds: []
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: []
    requiredFirst: true
  - id: NATIVE_FILTER-segment
    name: Segment
    description: With none of this dataset's chosen, all segments.
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: f3459a19-2016-5f81-b4ee-4e1dd7ebb4d9
      column: {name: segment}
    controlValues: {multiSelect: true, creatable: false, sortAscending: true}
    cascadeParentIds: [NATIVE_FILTER-dataset]
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: []
  - id: NATIVE_FILTER-period
    name: Period
    description: The periods that begin within this range.
    type: NATIVE_FILTER
    filterType: filter_time
    targets:
    - {}
    controlValues: {}
    cascadeParentIds: []
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: []
  - id: NATIVE_FILTER-support
    name: Support in %
    description: Rarer rules and variants are left out, and rarer steps are joined.
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: bb4a63fa-6aa9-5ceb-846d-0eae115dc600
      column: {name: percent}
    controlValues: {multiSelect: false, enableEmptyFilter: true, creatable: false, sortAscending: true}
    cascadeParentIds: []
    defaultDataMask:
      extraFormData:
        filters:
        - col: percent
          op: IN
          val: [1]
      filterState:
        value: [1]
    scope:
      rootPath: [ROOT_ID]
      excluded: [3, 6, 7]
  - id: NATIVE_FILTER-pattern
    name: Pattern
    description: What the trend follows.
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 14cbb1bc-1f82-56f4-8abb-6af4f9d9893e
      column: {name: pattern}
    controlValues: {multiSelect: true, creatable: false, sortAscending: true}
    cascadeParentIds: [NATIVE_FILTER-dataset]
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: [1, 2, 4, 5, 6, 7]
  - id: NATIVE_FILTER-steps
    name: Funnel steps
    description: The steps, in the order in which you choose them.
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 2815fbff-5624-5e49-b4ed-897e8e78687e
      column: {name: funnel_step}
    controlValues: {multiSelect: true, creatable: false, sortAscending: true}
    cascadeParentIds: [NATIVE_FILTER-dataset]
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: [1, 2, 3, 4, 5]
  - id: NATIVE_FILTER-time
    name: Funnel time
    description: The time allowed after the first step. With none chosen, any.
    type: NATIVE_FILTER
    filterType: filter_select
    targets:
    - datasetUuid: 7bd8ffcb-4a01-5821-82f5-8cd50b2da3f0
      column: {name: funnel_time}
    controlValues: {multiSelect: false, creatable: false, sortAscending: true}
    sortMetric: shortest
    cascadeParentIds: []
    defaultDataMask:
      extraFormData: {}
      filterState: {}
    scope:
      rootPath: [ROOT_ID]
      excluded: [1, 2, 3, 4, 5]
position:
  DASHBOARD_VERSION_KEY: v2
  ROOT_ID:
    type: ROOT
    id: ROOT_ID
    children: [GRID_ID]
  GRID_ID:
    type: GRID
    id: GRID_ID
    parents: [ROOT_ID]
    children: [ROW-1, ROW-trend, ROW-funnel, ROW-2, ROW-3]
  ROW-1:
    type: ROW
    id: ROW-1
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-flows]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-flows:
    type: CHART
    id: CHART-flows
    parents: [ROOT_ID, GRID_ID, ROW-1]
    children: []
    meta: {chartId: 1, uuid: 33cc6b36-0733-51e2-aadc-e0163df34337, width: 12, height: 56}
  ROW-trend:
    type: ROW
    id: ROW-trend
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-trend]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-trend:
    type: CHART
    id: CHART-trend
    parents: [ROOT_ID, GRID_ID, ROW-trend]
    children: []
    meta: {chartId: 3, uuid: b007cb0a-6377-5379-8740-3b2068902090, width: 12, height: 44}
  ROW-funnel:
    type: ROW
    id: ROW-funnel
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-funnel, CHART-conversion]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-funnel:
    type: CHART
    id: CHART-funnel
    parents: [ROOT_ID, GRID_ID, ROW-funnel]
    children: []
    meta: {chartId: 6, uuid: 2bdc7824-1cca-5f3f-8c25-e27c8bea30c7, width: 7, height: 44}
  CHART-conversion:
    type: CHART
    id: CHART-conversion
    parents: [ROOT_ID, GRID_ID, ROW-funnel]
    children: []
    meta: {chartId: 7, uuid: 0112b1ed-5e9f-5ab1-aab3-b0d2325b39fd, width: 5, height: 44}
  ROW-2:
    type: ROW
    id: ROW-2
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-journeys, CHART-rules]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-journeys:
    type: CHART
    id: CHART-journeys
    parents: [ROOT_ID, GRID_ID, ROW-2]
    children: []
    meta: {chartId: 2, uuid: b0754317-8068-503b-a86f-fc7fa6b20ed6, width: 7, height: 96}
  CHART-rules:
    type: CHART
    id: CHART-rules
    parents: [ROOT_ID, GRID_ID, ROW-2]
    children: []
    meta: {chartId: 4, uuid: 617bea22-f391-5f93-ad1e-2546957d6562, width: 5, height: 96}
  ROW-3:
    type: ROW
    id: ROW-3
    parents: [ROOT_ID, GRID_ID]
    children: [CHART-variants]
    meta: {background: BACKGROUND_TRANSPARENT}
  CHART-variants:
    type: CHART
    id: CHART-variants
    parents: [ROOT_ID, GRID_ID, ROW-3]
    children: []
    meta: {chartId: 5, uuid: 7e02666b-3c22-5a4d-a88c-b95fadee9eaf, width: 12, height: 36}
