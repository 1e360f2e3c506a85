"""Sizes a store from a week of meter readings in a pandas Series, and plots its hardest day."""
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import thermocline as tc

# Made-up readings, in litres for each five minutes: a morning and an evening peak. Yours would come from read_csv.
times = pd.date_range("2025-03-03", periods=7 * 288, freq="5min")
hour = times.hour.to_numpy() + times.minute.to_numpy() / 60
chance = 0.03 + 0.5 * np.exp(-((hour - 7) ** 2)) + 0.3 * np.exp(-((hour - 20) ** 2) / 3)
random = np.random.default_rng(1)
litres = pd.Series(random.binomial(3, chance) * 12.0, index=times, name="Hot water (l)")

plant = tc.Scenario({
    "name": "Eight flats",
    "tank": {"volume": "400 l", "construction": "ordinary", "loss": {"class": "B"}},
    "heaters": [{"source": {"type": "electric", "power": "6 kW"}, "via": {"type": "element", "at": "5 %"},
                 "control": {"sensor": "25 %", "on_below": "55 °C", "off_above": "60 °C"}}],
    "demand": {"profile": litres, "temperature": "45 °C"},
})
margin = tc.margin(plant)
print(margin)

figure, axes = plt.subplots(figsize=(8, 3.5), layout="constrained")
worst = tc.run(plant).summary["verdict"]["worst"]["time_s"]
for volume in (margin.summary["given"], margin.summary["recommended"]):
    traces = tc.run(plant.set({"tank.volume": f"{volume} l"}), traces=True).traces
    day = traces.sel(time=slice(worst - 6 * 3600, worst + 18 * 3600))
    axes.plot(day.date, day.supply_temperature, label=f"{volume:.0f} l")
axes.axhline(45, color="black", linestyle="--", label="needed at the taps")
axes.set(ylabel="Supply (°C)", title="The hardest day, with the given and the recommended store")
axes.legend()
figure.savefig("margin.png")
