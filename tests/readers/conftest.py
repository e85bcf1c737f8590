import json

import pytest


@pytest.fixture
def life(cli, tmp_path):
    def run(content, *options):
        (tmp_path / "a.csv").write_text(content, "utf-8")
        done = cli("life", "a.csv", "--dnv", "D", "--json", *options)
        return json.loads(done.out)["results"] if done.status == 0 else None, done.err

    return run
