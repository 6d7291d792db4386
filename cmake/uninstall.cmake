# Removes the gr-multipath that this file was installed with:  cmake -P uninstall.cmake
cmake_minimum_required(VERSION 3.22)

file(READ ${CMAKE_CURRENT_LIST_DIR}/manifest files)
set(folders)
foreach(file ${files} ${CMAKE_CURRENT_LIST_DIR}/manifest)
    file(REMOVE ${file})
    if(EXISTS ${file})
        message(FATAL_ERROR "Cannot remove ${file}; run this as the user who installed it.")
    endif()
    cmake_path(GET file PARENT_PATH folder)
    if(folder MATCHES "/(gnuradio/|gnuradio-|gr-)multipath(/|$)")
        list(APPEND folders ${folder})
    endif()
endforeach()

# Innermost first. A folder that holds a file of the user's stays.
list(REMOVE_DUPLICATES folders)
list(SORT folders ORDER DESCENDING)
foreach(folder ${folders})
    file(REMOVE_RECURSE ${folder}/__pycache__)
    execute_process(COMMAND rmdir ${folder} ERROR_QUIET)
endforeach()
