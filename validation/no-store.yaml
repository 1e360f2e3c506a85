# An ideal heater in place of the store of blocks.yaml.
format: 2
heaters: [{source: {type: electric, power: 100 kW, supply: 100 °C}}]
delivery: {type: instantaneous}
demand: {temperature: 45 °C}
