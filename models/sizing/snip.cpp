#include "models/sizing/exchanger_load.hpp"
#include "models/sizing/snip_tables.hpp"

namespace thermocline {
namespace {

using enum Dimension;

void apply_snip(const Arguments& given, Sizing& result) {
  const double outlet_flow = given.get("outlet_flow");
  const double usual = (given.word("edition") == "1985" ? 10 : 6.5) * units::litre_per_hour;
  const double each = result.step("occupant_flow", "q_hr,u: 10 l/h in 1985, 6.5 l/h in 2020",
                                  given.get_or("occupant_flow", usual), flow);
  const double np =
      result.step("np", "occupant_flow × occupants / outlet_flow", each * given.get("occupants") / outlet_flow, number);

  const bool counted = given.has("outlets") || given.has("flats");
  const double outlets = given.get_or("outlets", 3 * given.get_or("flats", infinity));
  if (counted) result.step("probability", "np / outlets, with 3 outlets a flat unless given", np / outlets, number);
  const bool crowded = np / outlets > 0.1 && outlets <= 200;
  const snip::Alpha alpha = crowded ? snip::alpha(outlets, np / outlets) : snip::alpha(np);
  result.step("alpha", crowded ? "from the table for P > 0.1 and N ≤ 200" : "from the table of NP", alpha.value,
              number);
  load_from_flow(result.step("design_flow", "5 × outlet_flow × alpha", 5 * outlet_flow * alpha.value, flow), given,
                 result);

  if (!counted) add_warning(result, "without outlets or flats, P is taken to be at most 0.1");
  if (alpha.is_doubtful) add_warning(result, "alpha rests on a table entry that is probably misprinted");
  if (alpha.is_beyond_table) result.warn_of_range("the building lies beyond the table of alpha, whose edge is used");
}

}  // namespace

Rule snip_rule() {
  return {"snip",
          Rule::Sizes::exchanger,
          "The Soviet and Russian hourly design flow, for flats with baths",
          "SNiP 2.04.01-85 as Kõiv and Toode give it, with α from SP 30.13330.2020",
          {{"occupants", number, Parameter::required, "in the building"},
           {"outlets", count, "", "N, of hot water in the building"},
           {"flats", count, "", "instead of outlets"},
           Parameter::word("edition", "1985", "of the norm", {"1985", "2020"}),
           {"occupant_flow", flow, "", "q_hr,u, instead of the edition's"},
           {"outlet_flow", flow, "200 l/h", "q_N,hr"},
           design_temperature_parameter(),
           Parameter::cold()},
          apply_snip};
}

}  // namespace thermocline
