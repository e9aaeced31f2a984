//! The interfaces of the component. All but two of their functions go straight to the framework.

use super::Component;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::ChannelContext::IInfoListenerTrait;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    FIDString, FUnknown, IBStream, IPlugView, IPluginBaseTrait, TBool, TUID, tresult,
};

macro_rules! forward {
    ($interface:ident { $($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)+ } $($own:item)*) => {
        impl $interface for Component {
            $(unsafe fn $name(&self, $($argument: $type),*) -> $result {
                // SAFETY: the host's arguments are handed on as they came.
                unsafe { $interface::$name(&self.framework, $($argument),*) }
            })+
            $($own)*
        }
    };
}

forward! { IPluginBaseTrait {
    initialize(context: *mut FUnknown) -> tresult;
    terminate() -> tresult;
}}

forward! { IComponentTrait {
    getControllerClassId(id: *mut TUID) -> tresult;
    setIoMode(mode: IoMode) -> tresult;
    getBusCount(media: MediaType, direction: BusDirection) -> i32;
    getBusInfo(media: MediaType, direction: BusDirection, index: i32, info: *mut BusInfo) -> tresult;
    getRoutingInfo(input: *mut RoutingInfo, output: *mut RoutingInfo) -> tresult;
    activateBus(media: MediaType, direction: BusDirection, index: i32, on: TBool) -> tresult;
    setActive(on: TBool) -> tresult;
    setState(state: *mut IBStream) -> tresult;
    getState(state: *mut IBStream) -> tresult;
}}

forward! { IEditControllerTrait {
    setComponentState(state: *mut IBStream) -> tresult;
    setState(state: *mut IBStream) -> tresult;
    getState(state: *mut IBStream) -> tresult;
    getParameterCount() -> i32;
    getParameterInfo(index: i32, info: *mut ParameterInfo) -> tresult;
    getParamStringByValue(id: ParamID, value: ParamValue, text: *mut String128) -> tresult;
    getParamValueByString(id: ParamID, text: *mut TChar, value: *mut ParamValue) -> tresult;
    normalizedParamToPlain(id: ParamID, value: ParamValue) -> ParamValue;
    plainParamToNormalized(id: ParamID, value: ParamValue) -> ParamValue;
    getParamNormalized(id: ParamID) -> ParamValue;
    setParamNormalized(id: ParamID, value: ParamValue) -> tresult;
    setComponentHandler(handler: *mut IComponentHandler) -> tresult;
    createView(name: FIDString) -> *mut IPlugView;
}}

forward! {
    IAudioProcessorTrait {
        setBusArrangements(inputs: *mut SpeakerArrangement, ins: i32, outputs: *mut SpeakerArrangement, outs: i32) -> tresult;
        getBusArrangement(direction: BusDirection, index: i32, arrangement: *mut SpeakerArrangement) -> tresult;
        canProcessSampleSize(size: i32) -> tresult;
        getLatencySamples() -> u32;
        setProcessing(on: TBool) -> tresult;
        getTailSamples() -> u32;
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        unsafe { self.set_up(setup) }
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        unsafe { self.process_block(data) }
    }
}

forward! { IMidiMappingTrait {
    getMidiControllerAssignment(bus: i32, channel: i16, controller: CtrlNumber, id: *mut ParamID) -> tresult;
}}

forward! { INoteExpressionControllerTrait {
    getNoteExpressionCount(bus: i32, channel: i16) -> i32;
    getNoteExpressionInfo(bus: i32, channel: i16, index: i32, info: *mut NoteExpressionTypeInfo) -> tresult;
    getNoteExpressionStringByValue(bus: i32, channel: i16, id: NoteExpressionTypeID, value: NoteExpressionValue, text: *mut String128) -> tresult;
    getNoteExpressionValueByString(bus: i32, channel: i16, id: NoteExpressionTypeID, text: *const TChar, value: *mut NoteExpressionValue) -> tresult;
}}

forward! { IProcessContextRequirementsTrait {
    getProcessContextRequirements() -> u32;
}}

forward! { IUnitInfoTrait {
    getUnitCount() -> i32;
    getUnitInfo(index: i32, info: *mut UnitInfo) -> tresult;
    getProgramListCount() -> i32;
    getProgramListInfo(index: i32, info: *mut ProgramListInfo) -> tresult;
    getProgramName(list: ProgramListID, index: i32, name: *mut String128) -> tresult;
    getProgramInfo(list: ProgramListID, index: i32, attribute: CString, value: *mut String128) -> tresult;
    hasProgramPitchNames(list: ProgramListID, index: i32) -> tresult;
    getProgramPitchName(list: ProgramListID, index: i32, pitch: i16, name: *mut String128) -> tresult;
    getSelectedUnit() -> UnitID;
    selectUnit(id: UnitID) -> tresult;
    getUnitByBus(media: MediaType, direction: BusDirection, bus: i32, channel: i32, unit: *mut UnitID) -> tresult;
    setUnitProgramData(list_or_unit: i32, index: i32, data: *mut IBStream) -> tresult;
}}

forward! { IInfoListenerTrait {
    setChannelContextInfos(list: *mut IAttributeList) -> tresult;
}}
