weather: {file: weather/day.epw, gaps: interpolate}
ambient: outdoor
cold_water: {monthly: {oct-mar: 8 °C, apr-sep: 12 °C}}
tank: {volume: 200 l, nodes: 8, loss: {r_value: R-16}, inlet: {diameter: 3/4 in}}
heaters:
  - source: {type: solar, area: 4 m2, tilt: 40 deg, eta0: 0.74, a1: 3.5 W/(m2 K), a2: 0.017 W/(m2 K2)}
    via: {type: coil, area: 1 m2}
    control: {max_store: {weekly: {mon-fri: 70 °C, sat-sun: {"06:00": 80 °C}}}}
  - source: {type: heat-pump, capacity: 1 tons, cop: 3, rated_at: A7/W55, source_temperature: {file: weather/tmy3.csv}}
    control: {windows: [oct-mar mon-fri 22:00-06:00, sat]}
demand: {standard: eu-m}
simulation: {start: 2025-01-01, time_zone: Europe/Prague, duration: 24 h}
