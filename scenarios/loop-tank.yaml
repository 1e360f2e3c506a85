# The circulation has a small tank of its own, beside the store, so that its warm return never reaches the heat pump.
format: 2
name: Parallel loop tank
tanks:
  - {name: store, volume: 1500 l, construction: ordinary}
  - {name: loop, volume: 200 l, construction: ordinary, role: loop}   # the return passes through it, and joins the store's water
heaters:
  - name: heat pump
    tank: store
    source: {type: heat-pump, capacity: 25 kW, supply: 62 °C, cop: 3.2}
    control: {sensor: 35 %, on_below: 45 °C, off_sensor: 8 %, off_above: 50 °C}
  - name: loop element
    tank: loop
    source: {type: electric, power: 4 kW}
    control: {on_below: 52 °C, off_above: 58 °C}
circulation: {flow: 400 l/h, ua: 60 W/K}
delivery: {temperature: 52 °C}                # a central mixing valve
demand: {random: {flats: 30, daily_volume: 120 l, seed: 1}, temperature: 45 °C}
simulation: {duration: 7 d}
