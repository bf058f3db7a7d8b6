#include "emu/profile/profile.h"
