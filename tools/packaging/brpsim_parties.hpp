// The interface for new kinds of party and market. It is a header of its own, so that its common words, such as Zone
// and Market, cannot clash with the names of a program that only adds designs and learners.
#pragma once

#include "agents/party/bidders.hpp"
#include "scenarios/src/assembly/zone_parts.hpp"
