import os
import subprocess
import sys
import zipfile

from support import ROOT


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    program = (
        "import heatkpi.cli, heatkpi.resources as resources;"
        "print(resources.data_folder('formulas'));"
        "heatkpi.cli.main('eval tsm.f_sol_wh GTY=1095 climate=average load_profile=M'.split());"
        "heatkpi.cli.main(['new', 'mine'])"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    run = subprocess.run(
        [sys.executable, "-c", program],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert run.stdout.startswith(str(tmp_path.resolve() / "site"))
    assert "182 %" in run.stdout
    assert (tmp_path / "mine/mine.yaml").is_file()
    assert (tmp_path / "site/heatkpi/py.typed").is_file()
