# 200 l that cool through 2 W/K into a room at 20 °C. The log is the closed form.
format: 1
water: {density: 1000 kg/m3, specific_heat: 4180 J/(kg K)}
tank: {volume: 200 l, nodes: 1, loss: {ua: 1 W/K}}
measured: {file: cooling.csv, sensors: {tank_C: 50 %}}
