"""The HTML report: what it holds, the page around that, and the file that it goes to."""
