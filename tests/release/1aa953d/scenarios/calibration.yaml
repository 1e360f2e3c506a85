format: 1
runs: [logs/cooling.yaml]
fit:
  tank.loss.ua: {from: 0.5 W/K, to: 5 W/K}
