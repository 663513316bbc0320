"""The sun in a weather file: solar time, a check of the file's clock, and a tilted plane."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.errors import InputError
from heatkpi.extras import optional
from heatkpi.inputs.options import SeriesOptions
from heatkpi.inputs.stamps import HOUR, Times
from heatkpi.wording import figure

_ALBEDO = 0.2
_COMPASS = (
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
)
_DAY = 24 * HOUR
# In W/m². Brighter light counts no more than this, so afternoon clouds do not move the centre.
_DAYLIGHT = 20


@dataclass(frozen=True)
class Sunlight:
    """The irradiances in `sky` hold at `times`, in UTC. `site` is latitude and longitude.

    `sky` has pvlib's `ghi`, `dhi` and perhaps `dni`, or else `plane`, on the file's own plane.
    Beside that it may have `plane_beam`, and if that plane is level also `dhi`.
    `zone` is how many hours the clock of the file's rows is ahead of UTC.
    """

    site: tuple[float, float]
    times: Times
    sky: Mapping[str, Floats]
    zone: float = 0


def day_and_hour(light: Sunlight) -> tuple[Floats, Floats]:
    """The day of the year and the hour at which the irradiances hold, on the file's clock."""
    moments = (light.times + round(light.zone * HOUR)).astype("datetime64[us]")
    days, rest = np.divmod((moments - moments.astype("datetime64[Y]")).astype(np.int64), _DAY)
    return days + 1.0, rest / HOUR


def azimuth_of(light: Sunlight, options: SeriesOptions) -> float:
    """Without --azimuth, the plane faces the equator."""
    if options.azimuth is not None:
        return options.azimuth
    return 180 if light.site[0] >= 0 else 0


def solar_lead(times: Times, longitude: float) -> Times:
    """How far true solar time is ahead of UTC, with Spencer's equation of time (1971)."""
    moments = times.astype("datetime64[us]")
    angle = (moments - moments.astype("datetime64[Y]")).astype(np.int64) / _DAY * math.tau / 365
    radians = 0.0000075 + 0.001868 * np.cos(angle) - 0.032077 * np.sin(angle)
    radians -= 0.014615 * np.cos(2 * angle) + 0.040849 * np.sin(2 * angle)
    return np.asarray(np.rint((longitude / 360 + radians / math.tau) * _DAY), dtype=np.int64)


def noon_warning(light: Sunlight, path: Path) -> str | None:
    """A warning if the file's daylight is not centred on solar noon."""
    solar = light.times + solar_lead(light.times, light.site[1])
    weights = np.clip(light.sky["ghi" if "ghi" in light.sky else "plane"], 0, _DAYLIGHT)
    # A day that lacks some of its rows or values would move the centre.
    _, day, rows = np.unique(
        (light.times - light.times[0] + HOUR // 2) // _DAY, return_inverse=True, return_counts=True
    )
    is_whole = np.bincount(day, ~np.isnan(weights)) >= max(24, np.median(rows) - 1)
    weights = np.where(is_whole[day], np.nan_to_num(weights), 0)
    centre = np.sum(weights * np.exp(1j * math.tau * (solar % _DAY / _DAY - 0.5)))
    # Polar night and polar day have no centre.
    if not abs(centre) > 0.1 * weights.sum():
        return None
    minutes = float(np.angle(centre)) / math.tau * 24 * 60
    # Sound files are within 10 minutes over a year. A few days tell less.
    if abs(minutes) <= 15 + 30 / is_whole.sum():
        return None
    return (
        f"the light of {path} is centred {abs(minutes):.0f} minutes "
        f"{'after' if minutes > 0 else 'before'} solar noon, so its times may be shifted. "
        "The irradiance on a tilted plane is then wrong, most of all towards east or west. "
        "Check the time zone and the longitude at the top of the file"
    )


def on_plane(
    light: Sunlight | None, options: SeriesOptions, path: Path, notes: dict[str, None]
) -> Floats:
    """The irradiance on the plane that --tilt and --azimuth give."""
    tilt, azimuth = options.tilt, options.azimuth
    if light is None or "ghi" not in light.sky:
        mend = "Leave --tilt and --azimuth out, or download the file for the plane that you want."
        raise InputError(f"{path} has the irradiance on its own plane only", mend)
    if tilt is None or not 0 <= tilt <= 180 or (azimuth is not None and not 0 <= azimuth <= 360):
        mend = "--tilt is 0 to 180 from the horizontal. --azimuth is 0 to 360, with 180 for south."
        raise InputError("the plane is not clear", mend)
    azimuth = azimuth_of(light, options)
    if tilt and (options.azimuth is None or math.cos(math.radians(azimuth)) * light.site[0] > 0):
        facing = _COMPASS[round(azimuth / 45) % 8]
        notes[f"the plane faces {facing}: --azimuth is {figure(azimuth)}, and 180 is south"] = None
    pvlib, pandas = optional("pvlib", "weather"), optional("pandas", "weather")
    times = pandas.DatetimeIndex(light.times.astype("datetime64[us]"), tz="UTC")
    sun = pvlib.solarposition.get_solarposition(times, *light.site)
    zenith, sky = sun["apparent_zenith"].to_numpy(), light.sky
    beam = sky.get("dni")
    if beam is None:
        beam = np.nan_to_num(
            np.asarray(
                pvlib.irradiance.dni(*(pandas.Series(v) for v in (sky["ghi"], sky["dhi"], zenith)))
            )
        )
    extra = pvlib.irradiance.get_extra_radiation(times).to_numpy()
    plane = pvlib.irradiance.get_total_irradiance(
        tilt,
        azimuth,
        zenith,
        sun["azimuth"].to_numpy(),
        np.minimum(beam, extra),
        sky["ghi"],
        sky["dhi"],
        dni_extra=extra,
        albedo=_ALBEDO,
        model="haydavies",
    )
    return np.asarray(plane["poa_global"], dtype=np.float64) if tilt else sky["ghi"]
