format: 1
scenario: ds439-secondary.yaml
job: margin
vary:
  cold_water: [8 °C, 12 °C]
