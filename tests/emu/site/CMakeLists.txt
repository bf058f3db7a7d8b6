unit_test(site_test site_test.c LIBRARIES emu test_support)
unit_test(site_host_files host_files_test.c LIBRARIES live_rig LABELS long)
unit_test(site_text_decoder text_decoder_test.c LIBRARIES media test_support)
