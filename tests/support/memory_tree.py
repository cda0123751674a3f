"""A stored tree kept in dictionaries, to test the algorithms at thousands of edits a second."""

from seqpat_sql._tree import soundness
from seqpat_sql._tree.rows import END, NO_NODE, ROOT, UNCAPPED, Edit, Match, Splitter
from seqpat_sql._tree.update import update


class MemoryTree:
    def __init__(self, cap=None):
        self.cap = cap or UNCAPPED
        self.node_rows = {ROOT: (ROOT, NO_NODE, END, 0, ROOT, 0, 0, 0, 0, 0)}
        self.long_arcs = {ROOT: False}
        self.terminal_rows = {}
        self.items = {}
        self.starts = {}
        self.next_node = 1

    def edit(self, sequence, first=0, last=0, prefix=(), suffix=()):
        start = self.starts.get(sequence, 1)
        end = start + len(self.items.get(sequence, ()))
        return Edit(sequence, start, end, start + first, end - last, list(prefix), list(suffix))

    def apply(self, edits):
        spare_ids = [id for id in range(1, self.next_node) if id not in self.node_rows][:3]
        outcome = update(self, edits, self.cap, self.next_node, spare_ids)
        for edit in edits:
            (kept,) = self.texts([(edit.sequence, edit.keep_start, edit.keep_end)])
            self.items[edit.sequence] = edit.prefix + kept + edit.suffix
            self.starts[edit.sequence] = edit.new_start
            if not self.items[edit.sequence]:
                del self.items[edit.sequence], self.starts[edit.sequence]
        for id in outcome.removed_nodes:
            del self.node_rows[id]
        assert not any(row[0] in self.node_rows for row in outcome.new_nodes)
        for row in outcome.new_nodes + outcome.changed_nodes:
            self.node_rows[row[0]], self.long_arcs[row[0]] = row[:-1], row[-1]
        written = {row[0] for row in outcome.new_nodes + outcome.changed_nodes}
        for old, new in outcome.terminals:
            assert self.terminal_rows.pop((old or new)[:2], None) == old
            assert not old or old[2] in written or old[2] in outcome.removed_nodes
            if new:
                assert new[2] in written
                self.terminal_rows[new[:2]] = new
        self.next_node = outcome.next_node
        return outcome

    def label(self, id):
        _, _, _, depth, _, sequence, position, *_ = self.node_rows[id]
        return tuple(self.texts([(sequence, position, position + depth)])[0])

    def shape(self):
        nodes = {self.label(id): row[7:9] for id, row in self.node_rows.items()}
        assert len(nodes) == len(self.node_rows)
        terminals = {
            (sequence, position - self.starts[sequence] + 1): self.label(parent)
            for sequence, position, parent, *_ in self.terminal_rows.values()
        }
        return nodes, terminals

    def problems(self):
        sequences = {
            id: soundness.StoredSequence(str(id), self.starts[id], items, self._chain(id))
            for id, items in self.items.items()
        }
        rows = [(*row, self.long_arcs[id]) for id, row in self.node_rows.items()]
        nodes = soundness.Rows(soundness.NODE_WIDTH, rows)
        terminals = soundness.Rows(soundness.TERMINAL_WIDTH, self.terminal_rows.values())
        return list(soundness.problems(sequences, nodes, terminals, self.cap))

    def _chain(self, id):
        return [row[2] for place, row in sorted(self.terminal_rows.items()) if place[0] == id]

    # What follows is the StoredTree protocol, done the naive way.

    def terminals(self, spans, tails):
        found = []
        for sequence, start, end in spans:
            found += (Splitter(self.terminal_rows[sequence, at], 0) for at in range(start, end))
        for sequence, start, end in tails:
            for at in range(start, end):
                row = self.terminal_rows[sequence, at]
                depth = self.node_rows[row[2]][3]
                if at + depth >= end + (depth == self.cap):
                    found.append(Splitter(row, depth))
        return found

    def holders(self, wanted):
        return [
            any(
                node == above[0]
                for at in range(start, end)
                for above in self.paths([self.terminal_rows[sequence, at][2]])
            )
            for node, (sequence, start, end) in wanted
        ]

    def texts(self, spans):
        return [
            self.items[id][start - self.starts[id] : end - self.starts[id]] if start < end else []
            for id, start, end in spans
        ]

    def matches(self, runs):
        nodes = {row[1:3]: row for row in self.node_rows.values()}
        terminals = {row[2:4]: row for row in self.terminal_rows.values()}
        return [
            self._match(run.text[start:][: self.cap], nodes, terminals)
            for run in runs
            for start in range(run.suffixes)
        ]

    def _match(self, suffix, nodes, terminals):
        node = depth = 0
        while depth < len(suffix):
            if row := nodes.get((node, suffix[depth])):
                label, locus = self.label(row[0]), (row[0], None)
            elif row := terminals.get((node, suffix[depth])):
                (rest,) = self.texts([(row[0], row[1], row[1] + self.cap)])
                label, locus = (*rest, END), (node, row)
            else:
                break
            while depth < min(len(label), len(suffix)) and label[depth] == suffix[depth]:
                depth += 1
            if depth < len(label):
                return Match(depth, label[depth], *locus)
            node = locus[0]
        return Match(depth, END, node, None)

    def paths(self, nodes):
        rows = {}
        for id in nodes:
            while id != NO_NODE:
                rows[id] = self.node_rows[id]
                id = rows[id][1]
        return rows.values()

    def children(self, wanted):
        nodes, terminals = [], []
        for parent, count in wanted.items():
            found = [row for row in self.node_rows.values() if row[1] == parent][:count]
            nodes += found
            terminals += [row for row in self.terminal_rows.values() if row[2] == parent][
                : count - len(found)
            ]
        return nodes, terminals
