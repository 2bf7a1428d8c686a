import re
import shutil
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "python.md"


def test_the_examples_in_the_manual_run(demo):
    shutil.copytree(demo.inputs, "jitney-demo/inputs")
    names = {}
    for example in re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL):
        exec(example, names)
    assert len(names["runs"]) == 18
    assert len(names["stops"]) > 0
    assert names["found"].served_share >= 0.95
