import re
import shutil
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def run_examples(page, demo):
    shutil.copytree(demo.inputs, "jitney-demo/inputs")
    names = {}
    for example in re.findall(r"```python\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL):
        exec(example, names)
    return names


def test_the_examples_in_the_manual_run(demo):
    names = run_examples("python.md", demo)
    assert len(names["runs"]) == 18
    assert len(names["stops"]) > 0
    assert names["found"].served_share >= 0.95


def test_the_examples_of_policies_run(demo):
    names = run_examples("policies.md", demo)
    assert names["runs"]["distance_m_repositioning"].gt(0).tolist() == [False, False, True]
    assert names["info"]["result"].summary["served"] > 0
