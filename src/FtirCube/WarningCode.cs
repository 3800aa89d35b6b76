namespace FtirCube;

/// <summary>The kinds of <see cref="Warning"/>. Users' programs rely on these names; docs/reference/warnings.md explains each.</summary>
internal enum WarningCode
{
    // Reading a cube
    IncompleteRecording,
    AxesAssumed,
    SpareBytes,
    AttributeAssumed,
    AttributeIgnored,
    AttributeMissing,
    UnitAssumed,
    UnitDoubtful,
    ChannelsLeftOut,
    NotOnMap,

    // Corrections and spectra
    ScanLeftOut,
    ScansDisagree,
    SweepsSplit,
    SecondBurst,
    ZpdDoubtful,
    WindowBeyondScan,
    ManyUnusablePixels,
    ResolutionLost,
    LineShapeEstimated,
    LineShapeTooShort,
    BackgroundDiffers,
    MotionUnknown,
    MotionNotRemoved,
    MotionAtFringes,

    // Calibration
    BlackbodiesTooAlike,
    BlackbodyMisfit,
    BlackbodiesFarApart,
    HousingNotFitted,
    HousingOutOfRange,
    EmittanceImpossible,
    WeakChannels,
    CalibrationOld,
    DriftNotInterpolated,
    NonlinearityDiffers,
    LargeImaginary,
    DistortedLines,

    // References
    ReferenceSkipped,
    ReferencePartsPassedOver,
    ReferenceSplit,
    ReferenceInconsistent,
    ReferenceUnitAssumed,
    ReferenceSizeDoubtful,
    ReferenceOtherState,

    // Detection and amounts
    NoUsablePixel,
    AirTemperatureAssumed,
    AirTemperatureDoubtful,
    GasTemperatureUnknown,
    ThickCloud,
    CloudFillsView,
    NoAbsorptionInBand,
    ModelledReference,
    ApproximateReference,
    NoAmount,
    NoMolarMass,
    NoPixelSize,

    // Leak rates, maps and reports
    SeveralViews,
    WindDisagrees,
    ScenesNotSimultaneous,
    CloudWithoutPartner,
    PairingDoubtful,
    CloudAtEdge,
    OwnCoordinates,
    NoRadiance,
    PhotoStretched,

    // Campaigns
    BlackbodyUnused,
    SeveralInstruments,
    OutdatedResults,
    TooManyViews,
    FurtherWarnings,

    // Others
    DeviceNotUsed,
    OptionIgnored,
    FitIncomplete,
    FitWeak,
    Uncoded,
}
