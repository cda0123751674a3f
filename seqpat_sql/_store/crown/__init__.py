"""The crown: an index that answers for any slice of a dataset's trees at once. See docs/design.md.

Only `marks` is imported by an ordinary edit. The rest needs numpy.
"""
