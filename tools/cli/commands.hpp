#pragma once

#include "tools/cli/command.hpp"

namespace brpsim {

Command assess_command();
Command init_command();
Command run_command();
Command check_command();
Command compare_command();
Command audit_command();
Command data_command();
Command calibrate_command();
Command settle_command();
Command position_command();
Command backtest_command();
Command resume_command();
Command merge_command();
Command optimize_command();
Command report_command();
Command export_command();
Command auction_command();
Command equilibrium_command();
Command list_command();
Command schema_command();
Command completion_command();

inline std::vector<Command> all_commands() {
  return {assess_command(),    init_command(),    run_command(),         check_command(),  compare_command(),
          report_command(),    export_command(),  resume_command(),      merge_command(),  optimize_command(),
          audit_command(),     data_command(),    calibrate_command(),   settle_command(), position_command(),
          backtest_command(),  auction_command(), equilibrium_command(), list_command(),   schema_command(),
          completion_command()};
}

}  // namespace brpsim
