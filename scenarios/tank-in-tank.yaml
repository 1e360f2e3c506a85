# The drinking water stands in the upper part of a buffer, and takes its heat through the wall.
format: 2
name: Tank in a tank
tanks:
  - {name: outer, volume: 450 l, construction: ordinary}              # its own water, without the inner tank's
  - name: inner
    volume: 170 l
    construction: ordinary
    inside: {tank: outer, from: 35 %, to: 95 %, u_value: 250 W/(m2 K)}
heaters:
  - name: boiler
    tank: outer
    source: {type: boiler, power: 15 kW, supply: 70 °C}
    via: {type: direct, flow: 900 l/h, from: 20 %}
    control: {sensor: 50 %, on_below: 58 °C, off_above: 64 °C}
demand: {standard: eu-l}
simulation: {duration: 7 d}
