// The extension module brpsim._core. Its types are in brpsim/_core.pyi.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <system_error>

#include "engine/core/version.hpp"
#include "tools/python/core/controlled_market.hpp"
#include "tools/python/core/operations.hpp"

namespace brpsim {
namespace {

namespace py = pybind11;
using Texts = std::vector<std::string>;
using WithoutGil = py::call_guard<py::gil_scoped_release>;

// Python's signal handlers run only when asked to, so this is where Ctrl-C takes effect.
ProgressCall interruptible(const py::object& progress) {
  return [&progress](double share) {
    const py::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (!progress.is_none()) progress(share);
  };
}

template <class T>
py::array_t<T> new_table(std::size_t rows, std::size_t columns) {
  return py::array_t<T>(std::vector{rows, columns});
}

py::array_t<float> new_observations(const ControlledMarket& market) {
  return new_table<float>(market.copies(), market.observation_size());
}

py::tuple open_market(const ScenarioSource& source, const std::string& name, const Texts& controlled,
                      std::size_t copies) {
  Texts warnings;
  auto market = std::make_unique<ControlledMarket>(model_of_case(source, name, warnings), controlled, copies);
  return py::make_tuple(std::move(market), warnings);
}

py::array_t<float> reset_market(ControlledMarket& market, std::uint64_t seed, std::uint32_t first_replication) {
  py::array_t<float> observations = new_observations(market);
  market.reset(seed, first_replication, observations.mutable_data());
  return observations;
}

py::tuple step_market(ControlledMarket& market, const py::array_t<double, py::array::c_style>& positions) {
  if (static_cast<std::size_t>(positions.size()) != market.copies() * market.brps())
    throw py::value_error("one position is needed per copy and BRP");
  py::array_t<float> observations = new_observations(market);
  py::array_t<double> costs = new_table<double>(market.copies(), market.brps());
  py::array_t<double> metrics = new_table<double>(market.metric_names().size(), market.copies());
  {
    const py::gil_scoped_release released;
    market.step(positions.data(), observations.mutable_data(), costs.mutable_data(), metrics.mutable_data());
  }
  return py::make_tuple(observations, costs, metrics);
}

// Each payment as (zone, payer, payee, purpose, its amount in every round).
py::tuple run_ledger(const ScenarioSource& source, const std::string& name, std::uint32_t replication) {
  Texts warnings;
  const Model model = model_of_case(source, name, warnings);
  Simulation simulation(model, Batch(model.seed, {replication}));
  py::list payments;
  std::vector<std::pair<const double*, double*>> copies;
  for (std::size_t z = 0; z < model.zones.size(); ++z) {
    for (const auto& [payment, amounts] : simulation.zone(z).ledger.entries()) {
      py::array_t<double> by_round(model.rounds);
      copies.emplace_back(amounts.data(), by_round.mutable_data());
      payments.append(py::make_tuple(model.zones[z].name, payment.from, payment.to, payment.purpose, by_round));
    }
  }
  for (std::int64_t round = 0; round < model.rounds; ++round) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    simulation.run_until(round + 1);
    for (const auto& [amount, by_round] : copies) by_round[round] = *amount;
  }
  return py::make_tuple(payments, warnings);
}

void translate_system_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const std::system_error& problem) {
    PyErr_SetString(PyExc_OSError, problem.what());
  }
}

void define_module(py::module_& core) {
  py::register_exception<InputError>(core, "InputError", PyExc_ValueError);
  py::register_local_exception_translator(translate_system_error);
  core.attr("version") = std::string(version());

  py::class_<ScenarioSource>(core, "ScenarioSource").def(py::init<std::string, std::optional<std::string>, Texts>());
  core.def(
      "run",
      [](const ScenarioSource& source, const std::string& log, bool force, std::size_t threads,
         const py::object& progress) { return run_to_log(source, log, force, threads, interruptible(progress)); },
      WithoutGil());
  core.def(
      "audit",
      [](const std::string& log, const Texts& cases, std::size_t threads, const py::object& progress) {
        return audit_forms(log, cases, threads, interruptible(progress));
      },
      WithoutGil());
  core.def("ledger", run_ledger);
  core.def("cases", cases_in_log, WithoutGil());
  core.def("compare", comparison_forms, WithoutGil());

  py::class_<ControlledMarket>(core, "Market")
      .def("reset", reset_market)
      .def("step", step_market)
      .def("brp_names", &ControlledMarket::brp_names)
      .def("observation_names", &ControlledMarket::observation_names)
      .def("metric_names", &ControlledMarket::metric_names)
      .def("observe_all", [](ControlledMarket& market) { market.observes_all = true; })
      .def("rounds", [](const ControlledMarket& market) { return market.model().rounds; })
      .def("seed", [](const ControlledMarket& market) { return market.model().seed; });
  core.def("open_market", open_market);
}

}  // namespace
}  // namespace brpsim

PYBIND11_MODULE(_core, core) { brpsim::define_module(core); }
