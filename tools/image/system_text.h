/* Puts COMPASS's default system text on the system pack, as
 * nos-support/formats/binary/text_members.h describes. */
#ifndef TOOLS_IMAGE_SYSTEM_TEXT_H
#define TOOLS_IMAGE_SYSTEM_TEXT_H

#include "tools/image/system_pack.h"

bool system_text_write(SystemPack *system, Problem *problem);

#endif
