# Fits a tank to its measured runs:  thermocline calibrate this.yaml -o fitted.yaml
# Each run is a scenario that follows a log's flows, and names its sensors under "measured".
format: 2
runs: [charge.yaml, draw.yaml]
check: [standby.yaml]                   # scored, but not fitted
set: {tank.construction: ordinary}      # for every run
fit:
  tank.loss.ua: {from: 0.5 W/K, to: 5 W/K}
  tank.inlet.at: {from: 0 %, to: 60 %}
  tank.wall.thickness: {from: 1 mm, to: 8 mm}
