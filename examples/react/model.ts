// The electrics of a camper van.
const devices = [
  { id: "kettle", label: "The kettle", watts: 1800, daily: 300 },
  { id: "laptop", label: "The laptop", watts: 90, daily: 400 },
  { id: "fridge", label: "The fridge", watts: 60, daily: 700 },
] as const;
const inverters = [
  { name: "Spark 300", watts: 300, price: 90 },
  { name: "Surge 2000", watts: 2000, price: 420 },
];

export const model = {
  data: { devices: { rows: devices, key: "id" }, inverters: { rows: inverters, key: "name" } },
  variables: {
    has: { for: "devices", values: [true, false] },
    inverter: { from: "inverters" },
    batteries: { min: 1, max: 3 },
  },
  define: { total: "inverter.price + 350 * batteries" },
  constraints: [
    {
      for: "d in devices",
      rule: "has[d] -> inverter.watts >= d.watts",
      message: "{d.label} needs {d.watts} W",
    },
    { rule: "sum(d.daily * has[d] for d in devices) <= 1000 * batteries", message: "A battery holds 1 kWh" },
  ],
  prefer: [{ name: "devices", maximize: "count(has)" }, { name: "price", minimize: "total" }],
} as const;
