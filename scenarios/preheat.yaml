# A heat pump preheats at a temperature that suits it, and an electric store finishes the job.
format: 2
name: Preheat tank
tanks:
  - {name: preheat, volume: 300 l, construction: ordinary}
  - {name: main, volume: 150 l, construction: ordinary}
heaters:
  - name: heat pump
    tank: preheat                 # for all of its heights
    source: {type: heat-pump, capacity: 4 kW, supply: 50 °C}
    via: {type: coil, ua: 900 W/K, flow: 700 l/h}
    control: {on_below: 38 °C, off_above: 43 °C}
  - name: element
    tank: main
    source: {type: electric, power: 3 kW}
    control: {on_below: 57 °C, off_above: 62 °C}
demand: {standard: eu-xl}
require:
  hygiene: {outlet: 55 °C, growth: true}      # the preheat tank stands in the growth range all day
simulation: {duration: 7 d}
