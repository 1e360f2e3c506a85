# The ideal store of the study: the Danfoss note's secondary side, with conduction, a stainless wall, a class C
# envelope, and plain 20 mm inlets in the floor and the lid.
format: 1
name: DS 439 peak
water: {density: 1000 kg/m3, specific_heat: 4200 J/(kg K), conductivity: 0.64 W/(m K)}
tank:
  volume: 100 l
  aspect_ratio: 2.5
  nodes: 200
  inlet_mixing: jet
  inlet: {diameter: 20 mm}
  wall: {thickness: 2 mm, material: stainless-steel}
  loss: {class: C}
heaters:
  - source: {type: district-heating, supply: 60 °C}
    via: {type: direct, flow: 50 l/h, to: {diameter: 20 mm}}
    control: always
demand: {standard: ds439-peak}
require: {setpoint: tap, tolerance: 0 K}
