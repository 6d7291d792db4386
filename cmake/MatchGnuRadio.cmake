# An extension shares its types with GNU Radio's only if Python, pybind11 and the compiler's ABI all
# match. Otherwise the import fails with "unknown base type". These pick the right ones, or stop.

find_program(GNURADIO_CONFIG_INFO gnuradio-config-info)
if(NOT GNURADIO_CONFIG_INFO)
    message(FATAL_ERROR "GNU Radio is missing. On Debian: apt install gnuradio gnuradio-dev")
endif()
foreach(item cxx pybind prefix)
    execute_process(COMMAND ${GNURADIO_CONFIG_INFO} --${item} OUTPUT_VARIABLE gnuradio_${item}
                    OUTPUT_STRIP_TRAILING_WHITESPACE)
endforeach()
string(REGEX MATCH "([0-9]+)\\.[0-9]+\\.[0-9]+" gnuradio_cxx_version "${gnuradio_cxx}")
set(gnuradio_cxx_name g++-${CMAKE_MATCH_1})
if(gnuradio_cxx MATCHES "clang")
    string(REPLACE g++ clang++ gnuradio_cxx_name ${gnuradio_cxx_name})
endif()

function(choose_gnuradio_compiler)
    if(NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
        find_program(matching ${gnuradio_cxx_name} NO_CACHE)
        if(matching)
            set(CMAKE_CXX_COMPILER ${matching} CACHE FILEPATH "C++ compiler")
        endif()
    endif()
endfunction()

# Sets Python_EXECUTABLE, and gnuradio_extension to the file of GNU Radio's own bindings.
macro(find_gnuradio_python)
    if(Python_EXECUTABLE OR PYTHON_EXECUTABLE)
        set(candidates ${Python_EXECUTABLE} ${PYTHON_EXECUTABLE})
    else()
        string(REPLACE ":" "/python3;" candidates "${gnuradio_prefix}/bin:$ENV{PATH}/python3")
    endif()
    foreach(candidate ${candidates})
        # pip's build isolation hides the system's packages through PYTHONPATH.
        foreach(environment "--unset=PYTHONHOME" "--unset=PYTHONPATH")
            if(NOT gnuradio_extension)
                execute_process(
                    COMMAND ${CMAKE_COMMAND} -E env ${environment} ${candidate} -c
                            "from gnuradio.gr import gr_python; print(gr_python.__file__)"
                    OUTPUT_VARIABLE gnuradio_extension OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
                set(Python_EXECUTABLE ${candidate})
            endif()
        endforeach()
    endforeach()
    if(NOT gnuradio_extension)
        message(FATAL_ERROR "No Python here imports GNU Radio. Name the one that does with "
                            "-DPython_EXECUTABLE=/usr/bin/python3. A venv must be made from it, "
                            "with --system-site-packages.")
    endif()
    find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
endmacro()

macro(find_gnuradio_pybind11)
    find_package(pybind11 ${gnuradio_pybind} EXACT CONFIG QUIET HINTS ${gnuradio_prefix})
    if(NOT pybind11_FOUND) # Another version may still have the same internals.
        find_package(pybind11 CONFIG REQUIRED HINTS ${gnuradio_prefix})
    endif()
    check_pybind11_internals()
endmacro()

# pybind11 keeps its types under a key that spells out all that must match.
function(check_pybind11_internals)
    set(probe ${PROJECT_BINARY_DIR}/internals.cc)
    file(WRITE ${probe} "#include <pybind11/pybind11.h>\nOURS PYBIND11_INTERNALS_ID\n")
    set(folders ${pybind11_INCLUDE_DIRS} ${Python_INCLUDE_DIRS})
    list(TRANSFORM folders PREPEND -I)
    separate_arguments(flags UNIX_COMMAND "${CMAKE_CXX_FLAGS}")
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -std=c++17 -E -P ${flags} ${folders} ${probe}
                    OUTPUT_VARIABLE expanded ERROR_QUIET)
    string(REGEX MATCH "OURS [^\n]*" ours "${expanded}")
    string(REGEX REPLACE "OURS|[\" ]" "" ours "${ours}")
    file(STRINGS ${gnuradio_extension} theirs REGEX "^__pybind11_internals_v" LIMIT_COUNT 1)
    if(theirs AND NOT ours STREQUAL theirs)
        message(
            FATAL_ERROR
                "This build would not import beside GNU Radio, which was built with pybind11 "
                "${gnuradio_pybind} and compiler ${gnuradio_cxx_version} (${theirs}). Found: "
                "pybind11 ${pybind11_VERSION} and ${CMAKE_CXX_COMPILER} "
                "${CMAKE_CXX_COMPILER_VERSION} (${ours}). Install pybind11-dev and "
                "${gnuradio_cxx_name} from GNU Radio's distribution, delete the build folder, and "
                "configure with CXX=${gnuradio_cxx_name}.")
    endif()
endfunction()
