# A heat pump with a wrapped condenser keeps a cool store, and an instantaneous heater behind it makes up the rest.
format: 2
name: Heater after a store
tank: {volume: 200 l, construction: ordinary}
heaters:
  - name: heat pump
    source: {type: heat-pump, capacity: 1.5 kW, supply: 55 °C}
    via: {type: wrap, from: 5 %, to: 45 %}
    control: {sensor: 45 %, on_below: 40 °C, off_above: 46 °C}
  - name: booster
    source: {type: electric, power: 12 kW, supply: 55 °C}
    via: {type: inline}
demand: {standard: eu-l}
simulation: {duration: 7 d}
