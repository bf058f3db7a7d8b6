# Files named in capitals are XTEXT records.
file(GLOB texts CONFIGURE_DEPENDS [A-Z]*.cmp)
foreach(program boot mtr dsd pool)
    guest_compass(${program} ${program}.cmp DEPENDS ${texts})
endforeach()
