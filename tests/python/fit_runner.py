"""Runs `czsweep fit` in this process, on a table that a test gives as text or bytes."""

import json

from czsweep.__main__ import main

# b = 2 and sigma0 = 500 MPa, exactly.
ROWS = [("12.5", "1600"), ("50", "100"), ("200", "6.25"), ("400", "1.5625")]


def table(row="{},{}", header="stress [MPa],time [h]", mark="."):
    lines = [row.format(*(cell.replace(".", mark) for cell in cells)) for cells in ROWS]
    return "\n".join([header, *lines]) + "\n"


class FitRunner:
    def __init__(self, folder, capsys):
        self.folder, self.capsys = folder, capsys

    def file(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(path)

    def __call__(self, content, *flags):
        """The exit status, standard output, and standard error without the folder's name."""
        status = main(["fit", self.file("data.csv", content), *flags])
        output = self.capsys.readouterr()
        return status, output.out, output.err.replace(f"{self.folder}/", "")

    def json(self, content, *flags):
        status, out, err = self(content, "--format", "json", *flags)
        assert status == 0, err
        return json.loads(out)["fits"]
