# The cheapest cylinder and element for a family, with a night tariff. Prices are in any one currency.
format: 2
name: Cylinder and element
scenario:                                # or the name of a file
  tank: {volume: 200 l, construction: ordinary, nodes: 20}
  heaters:
    - source: {type: electric, power: 2 kW}
      control: {on_below: 57 °C, off_above: 62 °C}
      tariff: {per_kWh: {daily: {"06:00": 0.32, "22:00": 0.18}}}
  demand: {standard: eu-l}
choose:
  tank.volume: {120 l: 420, 160 l: 480, 200 l: 540, 300 l: 760}    # a catalogue, with prices
  heaters.0.source.power: {2 kW: 40, 3 kW: 55}                     # or {from: 1 kW, to: 6 kW, price: 15, per: 1 kW}
  heaters.0.control.windows: [00:00-24:00, 22:00-06:00]            # free choices
life: 12 years
discount: 3 %
