# The plant on which metered blocks are sized. buildings.py sets its power and its demand.
format: 2
tank: {volume: 1000 l, construction: ordinary, loss: {insulation: 100 mm}, nodes: 12}
heaters:
  - source: {type: heat-pump, supply: 60 °C, capacity: 20 kW, cop: 3}
    control: {sensor: 25 %, on_below: 50 °C, off_sensor: 10 %, off_above: 53 °C}
demand: {temperature: 55 °C}
require: {setpoint: 45 °C}
