-- What a BI tool shows beside each view and column.

COMMENT ON VIEW seqpat.datasets IS
    'One row for each dataset, with its size and default thresholds.';
COMMENT ON COLUMN seqpat.datasets.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.datasets.sequences IS 'How many sequences it has.';
COMMENT ON COLUMN seqpat.datasets.events IS 'How many events it has.';
COMMENT ON COLUMN seqpat.datasets.support_by IS
    'What support counts by default: occurrences or sequences.';
COMMENT ON COLUMN seqpat.datasets.min_support IS
    'The default minimum support. With min_support_ratio too, the larger count applies.';
COMMENT ON COLUMN seqpat.datasets.min_support_ratio IS
    'The default minimum support as a share of all events or sequences.';
COMMENT ON COLUMN seqpat.datasets.min_confidence IS 'The default minimum confidence of a rule.';
COMMENT ON COLUMN seqpat.datasets.length_cap IS
    'The longest pattern that it tracks, or null for any.';
COMMENT ON COLUMN seqpat.datasets.pending IS 'Changes to its attached table that wait for sync.';
COMMENT ON COLUMN seqpat.datasets.updated_at IS 'When it was last written.';
COMMENT ON COLUMN seqpat.datasets.nodes IS
    'Nodes in its trees, with the roots and without the terminals.';
COMMENT ON COLUMN seqpat.datasets.approximate_bytes IS
    'Its size with indexes, estimated from its counts. Events'' data is extra.';
COMMENT ON COLUMN seqpat.datasets.effective_min_support IS
    'The minimum support, as a count, that the defaults give at its present size.';
COMMENT ON COLUMN seqpat.datasets.segment_by IS 'The column that gives a sequence''s segment, if any.';
COMMENT ON COLUMN seqpat.datasets.period_by IS 'day, week or month, if it is split into periods.';
COMMENT ON COLUMN seqpat.datasets.timezone IS 'The time zone of its periods.';
COMMENT ON COLUMN seqpat.datasets.trees IS 'How many suffix trees hold it.';
COMMENT ON COLUMN seqpat.datasets.shaping IS
    'The options by which it cleans raw events and cuts sessions, or null if it has none.';
COMMENT ON COLUMN seqpat.datasets.conditions IS 'The conditions that choose rows of its table.';

COMMENT ON VIEW seqpat.partitions IS 'One row for each segment and period that has sequences.';
COMMENT ON COLUMN seqpat.partitions.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.partitions.segment IS 'The segment, or empty text for none.';
COMMENT ON COLUMN seqpat.partitions.period IS 'The period''s first day, or null for none.';
COMMENT ON COLUMN seqpat.partitions.sequences IS 'How many sequences it has.';
COMMENT ON COLUMN seqpat.partitions.events IS 'How many events it has.';

COMMENT ON VIEW seqpat.sequences IS 'One row for each sequence.';
COMMENT ON COLUMN seqpat.sequences.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.sequences.sequence IS 'The sequence''s key.';
COMMENT ON COLUMN seqpat.sequences.length IS 'How many events it has.';
COMMENT ON COLUMN seqpat.sequences.source_key IS 'The key that its raw events came with.';
COMMENT ON COLUMN seqpat.sequences.segment IS 'Its segment, or empty text for none.';
COMMENT ON COLUMN seqpat.sequences.period IS 'The first day of its period, or null for none.';

COMMENT ON VIEW seqpat.events IS 'One row for each event.';
COMMENT ON COLUMN seqpat.events.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.events.sequence IS 'The sequence''s key.';
COMMENT ON COLUMN seqpat.events.position IS 'Its place in the sequence, from 1.';
COMMENT ON COLUMN seqpat.events.item IS 'What happened.';
COMMENT ON COLUMN seqpat.events.occurred_at IS 'When it happened, if known.';
COMMENT ON COLUMN seqpat.events.data IS 'Any JSON stored with it.';
COMMENT ON COLUMN seqpat.events.segment IS 'Its sequence''s segment, or empty text for none.';
COMMENT ON COLUMN seqpat.events.period IS 'The first day of its sequence''s period, or null for none.';

COMMENT ON VIEW seqpat.patterns IS 'Runs of items that reach each dataset''s default support.';
COMMENT ON COLUMN seqpat.patterns.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.patterns.items IS 'The items, in order.';
COMMENT ON COLUMN seqpat.patterns.pattern IS 'The items as text.';
COMMENT ON COLUMN seqpat.patterns.length IS 'How many items it has.';
COMMENT ON COLUMN seqpat.patterns.support IS 'Its occurrences or its sequences, as support_by says.';
COMMENT ON COLUMN seqpat.patterns.occurrences IS
    'How many positions it starts at, overlaps included.';
COMMENT ON COLUMN seqpat.patterns.sequences IS 'How many sequences contain it.';
COMMENT ON COLUMN seqpat.patterns.share IS 'Its support as a share of all events or sequences.';

COMMENT ON VIEW seqpat.rules IS
    'What follows what, at each dataset''s default support and confidence.';
COMMENT ON COLUMN seqpat.rules.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.rules.antecedent IS 'The items that come first.';
COMMENT ON COLUMN seqpat.rules.consequent IS 'The items that come right after.';
COMMENT ON COLUMN seqpat.rules.rule IS 'Both sides as text.';
COMMENT ON COLUMN seqpat.rules.support IS 'The support of both sides together.';
COMMENT ON COLUMN seqpat.rules.confidence IS 'How often the consequent follows, from 0 to 1.';
COMMENT ON COLUMN seqpat.rules.lift IS
    'The confidence divided by the consequent''s share of all events or sequences.';
COMMENT ON COLUMN seqpat.rules.antecedent_text IS 'The antecedent as text.';
COMMENT ON COLUMN seqpat.rules.consequent_text IS 'The consequent as text.';
COMMENT ON COLUMN seqpat.rules.share IS 'Its support as a share of all events or sequences.';

COMMENT ON VIEW seqpat.transitions IS 'Every pair of neighbouring items, however rare.';
COMMENT ON COLUMN seqpat.transitions.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.transitions.item IS 'The first item.';
COMMENT ON COLUMN seqpat.transitions.next_item IS 'The item right after it.';
COMMENT ON COLUMN seqpat.transitions.occurrences IS 'How often the pair occurs.';
COMMENT ON COLUMN seqpat.transitions.sequences IS 'How many sequences contain the pair.';
COMMENT ON COLUMN seqpat.transitions.probability IS
    'The pair''s share of all pairs that begin with the item.';
COMMENT ON COLUMN seqpat.transitions.share IS
    'The pair''s share of all the item''s occurrences, those that end a sequence included.';

COMMENT ON VIEW seqpat.trees IS 'One row for each suffix tree. A large partition has several.';
COMMENT ON COLUMN seqpat.trees.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.trees.tree IS 'The tree''s id.';
COMMENT ON COLUMN seqpat.trees.segment IS 'Its segment, or empty text for none.';
COMMENT ON COLUMN seqpat.trees.period IS 'The first day of its period, or null for none.';
COMMENT ON COLUMN seqpat.trees.root IS 'The id of its root.';
COMMENT ON COLUMN seqpat.trees.sequences IS 'How many sequences it has.';
COMMENT ON COLUMN seqpat.trees.events IS 'How many events it has.';
COMMENT ON COLUMN seqpat.trees.nodes IS 'Its nodes, with the root and without the terminals.';
COMMENT ON COLUMN seqpat.trees.updated_at IS 'When it was last written.';

COMMENT ON VIEW seqpat.tree_nodes IS 'The suffix trees'' roots and branching nodes.';
COMMENT ON COLUMN seqpat.tree_nodes.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.tree_nodes.node IS
    'The node''s id in its dataset. A later node may get the id of a removed one.';
COMMENT ON COLUMN seqpat.tree_nodes.parent IS 'The parent''s id, or null at the root.';
COMMENT ON COLUMN seqpat.tree_nodes.depth IS 'How many items lie between the root and the node.';
COMMENT ON COLUMN seqpat.tree_nodes.label IS 'Those items as text.';
COMMENT ON COLUMN seqpat.tree_nodes.occurrences IS 'How many terminals lie below it.';
COMMENT ON COLUMN seqpat.tree_nodes.sequences IS 'How many sequences have a terminal below it.';
COMMENT ON COLUMN seqpat.tree_nodes.starts IS 'How many sequences begin with its label.';
COMMENT ON COLUMN seqpat.tree_nodes.tree IS 'The tree that it is in.';

COMMENT ON VIEW seqpat.tree_arcs IS 'The suffix trees'' arcs, to nodes and to terminals.';
COMMENT ON COLUMN seqpat.tree_arcs.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.tree_arcs.parent IS 'The node that the arc leaves.';
COMMENT ON COLUMN seqpat.tree_arcs.child IS 'The node that it reaches, or null for a terminal.';
COMMENT ON COLUMN seqpat.tree_arcs.terminal IS 'Whether it reaches a terminal.';
COMMENT ON COLUMN seqpat.tree_arcs.label IS 'The items on the arc. A terminal''s arc ends in $.';
COMMENT ON COLUMN seqpat.tree_arcs.sequence IS
    'The sequence that the arc''s reference points into.';
COMMENT ON COLUMN seqpat.tree_arcs.from_position IS 'Where the label starts in that sequence.';
COMMENT ON COLUMN seqpat.tree_arcs.to_position IS
    'Where it ends. One less than from_position if it is only $.';
COMMENT ON COLUMN seqpat.tree_arcs.tree IS 'The tree that it is in.';

COMMENT ON VIEW seqpat.suffix_links IS
    'Each node''s link to the node whose label lacks its first item.';
COMMENT ON COLUMN seqpat.suffix_links.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.suffix_links.node IS 'The node that the link leaves.';
COMMENT ON COLUMN seqpat.suffix_links.label IS 'That node''s label.';
COMMENT ON COLUMN seqpat.suffix_links.target IS 'The node that the link reaches.';
COMMENT ON COLUMN seqpat.suffix_links.target_label IS 'The target''s label.';
COMMENT ON COLUMN seqpat.suffix_links.tree IS 'The tree that it is in.';

COMMENT ON VIEW seqpat.terminal_chain IS
    'One terminal for each event: the suffix that starts there.';
COMMENT ON COLUMN seqpat.terminal_chain.dataset IS 'The dataset''s name.';
COMMENT ON COLUMN seqpat.terminal_chain.sequence IS 'The sequence''s key.';
COMMENT ON COLUMN seqpat.terminal_chain.position IS 'Where the suffix starts, from 1.';
COMMENT ON COLUMN seqpat.terminal_chain.next_position IS
    'The next terminal in the chain, or null at the end.';
COMMENT ON COLUMN seqpat.terminal_chain.parent IS 'The node that the terminal hangs from.';
COMMENT ON COLUMN seqpat.terminal_chain.label IS 'The suffix as text.';
COMMENT ON COLUMN seqpat.terminal_chain.tree IS 'The tree that it is in.';
