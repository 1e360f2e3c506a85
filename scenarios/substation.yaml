# A house on district heating: a plate exchanger charges the store in layers, and a circulation loop keeps the pipes
# warm by day. The result has the return temperature and the peak flow, which utilities charge for.
format: 2
name: District-heating substation
tank:
  volume: 200 l
  construction: ordinary
  loss: {insulation: 60 mm}
heaters:
  - name: network
    source: {type: district-heating, supply: 70 °C, max_flow: 250 l/h}
    via: {type: exchanger, rating: 12 kW at 70/25/10/58 °C, charge_temperature: 58 °C}
    control: {sensor: 70 %, on_below: 52 °C, off_sensor: 15 %, off_above: 54 °C}
circulation: {flow: 60 l/h, ua: 5 W/K, to: 60 %, windows: 06:00-22:00}
demand: {standard: ds439-day}
simulation: {duration: 7 d}
