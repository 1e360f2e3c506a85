# No store: a district-heating exchanger heats the taps' flow as it passes, and must carry the whole DS 439 peak.
# "margin --vary heaters.0.source.power" finds the load that it needs.
format: 2
name: Instantaneous exchanger
heaters:
  - name: network
    source: {type: district-heating, supply: 60 °C, power: 37 kW}
    via: {type: exchanger, rating: 37 kW at 60/20/10/45 °C, primary_flow: 900 l/h}
demand: {standard: ds439-day}
delivery: {type: instantaneous}
