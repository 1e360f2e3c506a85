#include <fmt/format.h>

#include "engine/base/strings.hpp"
#include "engine/output/json.hpp"
#include "engine/questions/rate/rate.hpp"
#include "models/tank/envelope.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/terminal.hpp"
#include "tools/shown_units.hpp"

namespace thermocline::cli {
namespace {

void print_ratings(const Ratings& ratings) {
  say(fmt::format("{}: simulated tests, with {}\n", styled(printable(ratings.name), Style::bold),
                  construction_text(ratings.construction)));
  TextTable table("lrl");
  if (ratings.v40)
    table.add({"V40", shown::quantity(*ratings.v40, Dimension::volume, 3),
               fmt::format("of mixed water at {}, with the heaters off", shown::amount(40, "°C"))});
  if (const auto& volume = ratings.first_hour) {
    table.add({"first hour", shown::quantity(*volume, Dimension::volume, 3),
               fmt::format("or {} gal at 125 °F, which calls for {}", number_text(*volume / units::us_gallon, 3),
                           ratings.us_pattern)});
  }
  if (const auto& loss = ratings.standing_loss) {
    table.add({"standing loss", shown::amount(*loss, "W", 3),
               fmt::format("at {}: {} a day, class {}", shown::amount(standing_loss_difference, "K"),
                           shown::quantity(*loss * units::day, Dimension::energy, 3), ratings.loss_class)});
  }
  table.add({"EU cycle", ratings.eu_cycle.empty() ? "none" : ratings.eu_cycle, "the largest that holds"});
  table.add({"N_L", ratings.performance_number ? number_text(*ratings.performance_number, 3) : "–",
             "the largest demand number of DIN 4708 that holds"});
  table.print();
}

}  // namespace

ExitStatus rate_command(const Options& options) {
  const Ratings ratings = [&] {
    Progress progress;
    return rate(options.document(), {options.solver.value_or(Solver::cvode), [&] { progress.show("testing"); }});
  }();
  present(options.json, to_json(ratings), [&] { print_ratings(ratings); });
  warn(ratings.findings);
  return done;
}

}  // namespace thermocline::cli
