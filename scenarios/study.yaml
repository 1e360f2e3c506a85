# How likely is a shortfall in a random month, and what volume makes it rare?
#   thermocline sweep study.yaml -o study.h5 --report study.html
format: 2
name: Volume against risk
scenario:                       # or the name of a scenario's file
  tank: {volume: 400 l, nodes: 20}
  heaters:
    - name: charger
      source: {type: heat-pump, supply: 60 °C, capacity: 10 kW, cop: 3}
      control: {sensor: 20 %, on_below: 50 °C, off_above: 55 °C}
  demand: {random: {flats: 10, daily_volume: 120 l}, temperature: 45 °C}
  simulation: {duration: 28 d}
job: run                        # or margin, for the volume that each case needs
vary:
  tank.volume: {from: 300 l, to: 900 l, step: 50 l}
  demand.random.seed: {from: 1, to: 40}
reliability: 95 %
