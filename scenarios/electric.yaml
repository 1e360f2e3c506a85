# An electric water heater for a family, on the EU's tapping cycle M.
# Whatever is left out has a default; docs/scenario.md lists them.
format: 2
name: Electric heater
cold_water: 10 °C
ambient: 20 °C
tank:
  volume: 120 l
  construction: ordinary    # as tanks are sold; "ideal" stratifies better
  loss: {class: C}            # or {ua: 1.5 W/K}, {insulation: 50 mm}, {standing_loss: 1.3 kWh/d}
heaters:
  - name: element
    source: {type: electric, power: 2 kW}
    via: {type: element, at: 5 %}
    control: {sensor: 20 %, on_below: 57 °C, off_above: 62 °C}
demand: {standard: eu-m}      # or {profile: {file: meter.csv, column: Hot water, unit: l}}
require: {setpoint: tap}      # every tap gets the temperature that it asks for
simulation: {duration: 7 d}
