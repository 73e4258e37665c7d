// A new market and a new kind of party: the operator pays for shed load, and factories learn how much to shed.
#pragma once

void register_shedding();
