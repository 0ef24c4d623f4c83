"""One made-up motion, written in each record format."""

import numpy as np

GAL = np.array([0.0, 12.5, -19.25, -113.75, 140.5, 3.0, -7.5, -22.0, 1.5, 5.0])  # mean zero
STEP = 0.1


def _rows(values, form, across):
    cells = [format(value, form) for value in values]
    return "".join("".join(cells[i : i + across]) + "\n" for i in range(0, len(cells), across))


def _csmip_channel(number, direction):
    block = "   10 points of {} data equally spaced at  .100 sec, in {}. (8f10.5)\n"
    return (
        f"Corrected accelerogram   00001-X   Chan  {number}: {direction}     from\n"
        "Peak acceleration =   140.500    cm/sec/sec  at    .400   sec.\n    1  100    1\n"
        + block.format("accel", "cm/sec2")
        + _rows(GAL, "10.5f", 8)
        + block.format("veloc", "cm/sec")
        + _rows(GAL / 7, "10.5f", 8)
        + f"/&  ----------  End of data for channel  {number}  ----------\n"
    )


def cosmos(quantity="acceleration", unit="cm/sec2", azimuth=90, step_ms=100.0, raw_step=0.5):
    integers, reals = np.full(100, -999), np.full(100, -999.0)
    integers[53], reals[33], reals[61] = azimuth, raw_step, step_ms
    return (
        f"Corrected {quantity}    (Format v01.20 with 13 text lines)\n"
        "Statn No: 05-000001 Code:XX-ABC  Made-up station\nSta Chan   1: 90 deg (Rcrdr Chan  1)\n"
        " 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
        + _rows(integers, "8d", 10)
        + " 100 Real-header values follow on  17 lines, Format= (6F13.6)\n"
        + _rows(reals, "13.6f", 6)
        + '   1 Comment line(s) follow, each starting with a "|":\n| Sensor: none\n'
        + f"   10 {quantity} pts, approx  1 secs, units={unit}(04),Format=(8F9.5)\n"
        + _rows(GAL, "9.4f", 8).replace(" 140.5000", "140.50000")
        + f"End-of-data for Chan 1 {quantity}\n"
    )


FILES = {
    "peer": "PEER NGA STRONG MOTION DATABASE RECORD\nMade up, 1/1/2000, Nowhere, 90\n"
    "ACCELERATION TIME SERIES IN UNITS OF G\nNPTS=     10, DT=   .1000 SEC,\n"
    + _rows(GAL / 980.665, "15.7E", 4),
    "knet": "Origin Time       2000/01/01 00:00:00\nStation Code      ABC001\n"
    "Sampling Freq(Hz) 10Hz\nDuration Time(s)  1\nDir.              N-S\n"
    "Scale Factor      2000(gal)/8000\nMax. Acc. (gal)   140.500\nMemo.             \n"
    + _rows(4 * GAL + 2500, "9.0f", 8),
    "jma": "SITE CODE= 001架空市,35.0,135.0, 11,6.5\n LAT.=   35.0\n LON.=  135.0\n"
    " SAMPLING RATE= 10Hz\n UNIT  = gal(cm/s/s)\nINITIAL TIME = 2000 01 01 00 00 00\n NS,EW,UD\n"
    + "".join(f"{a:.3f},{-a:.3f},{a / 2:.3f}\n" for a in GAL),
    "csmip": _csmip_channel(1, "360 Deg") + _csmip_channel(2, " Up"),
    "cosmos": cosmos(),
    "esm": "EVENT_NAME: MADE UP\nSTATION_CODE: ABC\nLOCATION: \nSAMPLING_INTERVAL_S: 0.100000\n"
    "NDATA: 10\nSTREAM: HNE\nUNITS: cm/s^2\nDATA_TYPE: ACCELERATION\nUSER1: a: b\n"
    + _rows(GAL, ".6f", 1),
    "columns": "time,acc (gal)\n" + "".join(f"{i * STEP:.1f},{a}\n" for i, a in enumerate(GAL)),
}


def saved(folder, text, encoding="utf-8"):
    """`text` in a file whose name says nothing of its format."""
    path = folder / "地震 1.dat"
    path.write_bytes(text.encode(encoding))
    return path
