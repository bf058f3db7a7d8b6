# "media" stands alone so that the build's tools can use it without the machine.
file(GLOB_RECURSE media_sources CONFIGURE_DEPENDS media/*.c)
# The guest's reader of dump tapes serves the host too.
add_library(media STATIC ${media_sources} ../nos-support/formats/archive/archive.c)
target_link_libraries(media PUBLIC z bz2 lzma)

file(GLOB device_sources CONFIGURE_DEPENDS *.c)
add_library(devices STATIC ${device_sources})
target_link_libraries(devices PUBLIC media $<TARGET_NAME_IF_EXISTS:ppu>)
