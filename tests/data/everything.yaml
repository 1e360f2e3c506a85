# As many keys as fit into one scenario, for the tests of the schema and as a seed for the fuzzer.
format: 1
name: Everything at once
water: {temperature: 50 °C, density: 990 kg/m3}
cold_water: {daily: {"00:00": 9 °C, "12:00": 11 °C}}
ambient: {file: hours.csv, column: Supply, unit: °C, repeat: true, align: start, gaps: interpolate}
building: {occupants: 40, flats: 16}
tank:
  size_by: {rule: din-4708}
  orientation: horizontal
  heads: dished
  diameter: 0.8 m
  nodes: 16
  inlet_mixing: {jet: {plume: 1.2}}
  loss: {u_value: 0.5 W/(m2 K), area: 5 m2}
  wall: {thickness: 2 mm, conductivity: 50 W/(m K)}
  inlet: {at: 5 %, diameter: 32 mm, type: baffle}
  outlet: 0.75 m
  initial: [[0 %, 20 °C], [50 %, 55 °C]]
heaters:
  - name: pump
    source: {type: heat-pump, capacity: 12 kW, carnot_fraction: 0.4, rated_at: {source: 7 °C, sink: 55 °C}}
    via: {type: exchanger, ua: 3 kW/K, ua_flow: 600 l/h, flow: 0.15 kg/s, to: {at: 90 %, type: diffuser}}
    control: {sensor: 50 %, off_sensor: 20 %, on_below: 45 °C, off_above: 50 °C, windows: ["22:00-06:00", "09:00-15:00"]}
  - name: network
    source: {type: district-heating, supply: 70 °C, size_by: {rule: estonia}, max_flow: 900 l/h, max_return: 45 °C}
    via: {type: coil, ua: 900 W/K, flow: 1000 l/h}
    control: {always: true, yields_to: pump}
streams:
  - {name: solar, enters: 60 %, leaves: 10 %, flow: {daily: {"10:00": 80 l/h, "15:00": 0 l/h}}, temperature: 48 °C, diameter: 20 mm}
circulation: {flow: 100 l/h, ua: 8 W/K, ambient: 18 °C, to: 55 %}
demand:
  profile: {file: hours.csv, column: Hot water, repeat: true, scale_to: 900 l, spread: {burst: 12 l/min}}
  temperature: 42 °C
delivery: {type: coil, rating: 60 kW at 60/10/45 °C, distribution_loss: 10 %}
require: {setpoint: 40 °C, tolerance: 0.5 K}
simulation: {duration: 2 d, output_step: 5 min, method: bdf, step_error: 0.0001 K}
