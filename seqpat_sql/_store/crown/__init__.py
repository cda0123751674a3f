"""The crown: an index that answers for any slice of a dataset's trees at once. See docs/design.md.

An ordinary edit imports only `marks` and `marking`. The rest needs numpy.
"""
