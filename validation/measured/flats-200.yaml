# The four designs that Čermanová, Peráčková and Jágerská give for 200 occupants, under a measured year:
#   thermocline compare validation/measured/flats-200.yaml
# The profile is of 40 Swedish flats. Taking two occupants to a flat, it is scaled by 200/80, which overstates the
# peaks somewhat, as more flats would even them out; its hourly means understate them.
format: 1
name: 200 occupants, measured hourly demand
building: {occupants: 200}
tank: {volume: 2000 l, nodes: 20}
heaters:
  - name: charger
    source: {type: district-heating, supply: 55 °C, power: 62.5 kW}
    via: {type: direct}   # with no flow given, the pump follows each design's power
    control: {sensor: 20 %, on_below: 45 °C, off_above: 50 °C}
demand:
  # Add --set demand.profile.file=… if the measurements are somewhere else.
  profile: {file: ../../../shared/data/profiles/vetelangden_slim.csv, column: "Varmvatten [kW]", gaps: zero, scale: 2.5}
  temperature: 55 °C
delivery: {distribution_loss: 43 %}   # the paper's poorly insulated pipes, where 70 % of the heat reaches the taps
require: {setpoint: 45 °C}
compare:
  rules: none
  designs:
    - {name: STN 06 0320, volume: 5956 l, power: 134.10 kW}
    - {name: ČSN 06 0320, volume: 5700 l, power: 53.70 kW}
    - {name: DIN 4708, volume: 1623.4 l, power: 62.50 kW}
    - {name: Peak hour, volume: 850 l, power: 62.44 kW}   # 63.39 kW of gas at an efficiency of 98.5 %
