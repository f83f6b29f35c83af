"""What a scikit-rf user writes to correct devices: a multiline TRL, and then read, correct and write each file.

It gives no uncertainty. Usage: /usr/bin/python3 skrf_correct.py KIT_FOLDER OUT_FOLDER DEVICE...
The kit is one that `zolab synth` wrote, whose file names hold the lengths.
"""
import re
import sys
import warnings
from pathlib import Path

import numpy as np

np.complex, np.float = complex, float  # Debian's scikit-rf predates NumPy 1.24
import skrf  # noqa: E402
from skrf.calibration import NISTMultilineTRL  # noqa: E402

warnings.simplefilter("ignore")
kit, out, devices = Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:]
standards = sorted((1e-6 * float(re.search(r"-(\d+)um", path.name)[1]), path) for path in kit.glob("*um.s2p"))
thru, *lines = (skrf.Network(str(path)) for _, path in standards)
short = skrf.Network(str(kit / "short.s2p"))
calibration = NISTMultilineTRL([thru, short, *lines], Grefls=[-1], l=[length for length, _ in standards], er_est=5.2)
calibration.run()
out.mkdir(exist_ok=True)
for device in devices:
    calibration.apply_cal(skrf.Network(device)).write_touchstone(Path(device).stem, dir=str(out))
